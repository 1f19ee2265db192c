using BatchSolver.Studies.Analysis.Statistics;

namespace BatchSolver.Studies.Analysis;

/// <summary>What one iteration of a method costs.</summary>
/// <param name="Method">The method's place in the study.</param>
/// <param name="Problems">How many problems it was measured on.</param>
/// <param name="Seconds">The geometric mean over them of time over iterations.</param>
/// <param name="Shares">The mean share of each of <see cref="Parts"/>; null for a method that recorded no trace.</param>
internal sealed record IterationCost(int Method, int Problems, double Seconds, double[]? Shares)
{
    public const int TimedParts = 4;

    public static IReadOnlyList<string> Parts { get; } =
        ["Projection or pricing", "Ratio test", "Plane step", "Refactorisation", "Set-up and rest"];

    /// <summary>
    /// Measures every method on the same problems: those on which all of them iterated, solved or not. Only where there are
    /// none is each measured on its own.
    /// </summary>
    public static List<IterationCost> Of(IReadOnlyList<ProblemRow> rows, int methods)
    {
        int[] iterating = [.. Enumerable.Range(0, methods).Where(method => rows.Any(row => Iterated(row, method)))];
        ProblemRow[] common = [.. rows.Where(row => Array.TrueForAll(iterating, method => Iterated(row, method)))];
        return [.. iterating.Select(method => Measure(common.Length > 0 ? common : [.. rows.Where(row => Iterated(row, method))], method))];
    }

    public static double PerIteration(in Cell cell) => Metric.Time.Positive(cell.Cost(Metric.Time)) / cell.Cost(Metric.Iterations);

    private static bool Iterated(ProblemRow row, int method) => row.Cells[method].Cost(Metric.Iterations) > 0;

    private static IterationCost Measure(ProblemRow[] rows, int method)
    {
        double seconds = Means.Geometric(rows.Select(row => PerIteration(row.Cells[method])))!.Value;
        ProblemRow[] traced = Array.FindAll(rows, row => row.Cells[method].HasShares);
        if (traced.Length == 0) return new IterationCost(method, rows.Length, seconds, null);
        double[] timed = [.. Enumerable.Range(0, TimedParts).Select(part => traced.Average(row => row.Cells[method].Share(part)))];
        return new IterationCost(method, rows.Length, seconds, [.. timed, Math.Max(0, 1 - timed.Sum())]);
    }
}
