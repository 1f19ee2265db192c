using BatchSolver.Methods;
using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Analysis;

/// <summary>A method's relative distance from the optimal objective after each iteration.</summary>
internal sealed record ConvergenceCurve(int Method, IReadOnlyList<double> Iterations, IReadOnlyList<double> Gaps);

/// <summary>How the methods approached the optimum of one problem.</summary>
internal sealed record Convergence(string Problem, IReadOnlyList<ConvergenceCurve> Curves)
{
    /// <summary>Gaps below this are rounding, and a logarithmic axis has no zero.</summary>
    public const double SmallestGap = 1e-10;

    private const int MostProblems = 8, MostPoints = 250;

    /// <summary>Takes each family's largest problem, the first of its seeds: chosen by size, so that no result picks it.</summary>
    public static async Task<List<Convergence>> ReadAsync(
        IStudyResults results, IEnumerable<ProblemGroup> families, CancellationToken cancellation)
    {
        List<Convergence> all = [];
        List<string> methods = [.. results.Study.Methods];
        foreach (ProblemGroup family in families.Take(MostProblems))
        {
            ProblemRow? row = family.Rows.Where(row => row.Optimum is not null).MaxBy(row => (long)row.Problem.Rows * row.Problem.Columns);
            if (row is null) continue;
            SortedDictionary<int, ConvergenceCurve> curves = [];
            await foreach (RunTrace trace in results.ReadTracesAsync(row.Problem.Index, cancellation))
            {
                int method = methods.IndexOf(trace.Run.Method);
                if (!curves.ContainsKey(method) && Curve(method, trace.Entries, row.Optimum!.Value) is { } curve) curves[method] = curve;
            }

            if (curves.Count > 0) all.Add(new Convergence(row.Problem.Label, [.. curves.Values]));
        }

        return all;
    }

    /// <summary>Until a feasible point is found, the objective is not what the method works on, so those iterations are not drawn.</summary>
    private static ConvergenceCurve? Curve(int method, IReadOnlyList<TraceEntry> trace, double optimum)
    {
        TraceEntry[] entries = [.. trace.Where(entry => entry.State.Phase == Phase.Optimality && double.IsFinite(entry.State.Objective))];
        if (entries.Length == 0) return null;

        // Every entry near either end, where a curve on logarithmic axes changes fastest, and an even choice between.
        const int Ends = MostPoints / 4;
        int stride = 1 + (entries.Length / (MostPoints / 2));
        TraceEntry[] kept = [.. entries.Where((_, k) => k < Ends || k >= entries.Length - Ends || k % stride == 0)];
        double Gap(TraceEntry entry) => Math.Max(SmallestGap, Math.Abs(entry.State.Objective - optimum) / Math.Max(1, Math.Abs(optimum)));
        return new ConvergenceCurve(method, [.. kept.Select(entry => (double)entry.Iteration)], [.. kept.Select(Gap)]);
    }
}
