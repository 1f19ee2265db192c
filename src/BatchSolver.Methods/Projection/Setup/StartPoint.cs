using BatchSolver.Lp;

namespace BatchSolver.Methods.Projection;

/// <summary>Where a solve begins: always within the variables' bounds.</summary>
internal static class StartPoint
{
    public static double[] For(LinearProgram problem, Metric metric, ReadOnlySpan<double> given)
    {
        _ = metric;
        var point = new double[problem.ColumnCount];
        for (int j = 0; j < point.Length; j++)
            point[j] = Math.Clamp(given.IsEmpty || !double.IsFinite(given[j]) ? 0 : given[j], problem.ColumnLower[j], problem.ColumnUpper[j]);
        return point;
    }
}
