using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>Which metric suits a problem.</summary>
internal static class MetricChoice
{
    // A new start measures in finer units, or it would accept the very violation that spoiled the last answer.
    private const double FinerUnit = 1.0 / 256;

    // The inner product costs as much as a few dozen updates, and adds to each release. With this many rows that is
    // little.
    private const long RowsPerVariable = 12;
    private const int FewestSoftColumns = 3, FewestHardColumns = 12, ManyRows = 500;

    // Breakpoints are spread along every direction that the data can tell apart, however weakly. Hard rows leave room
    // for huge moves in such directions, which are then undone, so there the inner product follows A less closely: by
    // this over n².
    private const double SoftRidge = 1e-8, HardRidge = 10;

    // Less than this is the sample's own noise.
    private const double LeastUsefulStretch = 1.6;

    // A smaller matrix stays in the fastest cache. A greater stretch would magnify the rounding of single precision too
    // much.
    private const int FewestRoughEntries = 3000, FewestRoughColumns = 12;
    private const double MostRoughStretch = 100;

    public static Metric For(
        ElasticProblem problem, ProjectionSettings settings, Engine engine, bool isElastic, bool mayCentre,
        Workspace workspace)
    {
        LinearProgram hard = problem.Hard;

        // With a few long full columns the shared scaling is quicker, as it takes fewer square roots. But the way to the
        // centre needs the panels.
        bool isFull = hard.NonzeroCount == (long)hard.RowCount * hard.ColumnCount;
        bool isSlim = problem.Soft is null && isFull && hard.ColumnCount < FewestHardColumns && hard.RowCount > ManyRows
            && !(mayCentre && ExcludesZero(hard));
        bool isPanelled = settings.Scale && isElastic && engine == Engine.Edges && !isSlim && FormChoice.IsDense(hard);
        Metric metric = isPanelled
            ? Equilibration.Of(hard, workspace)
            : Metric.Of(hard, settings.Scale, settings.HeedsTinyEntries);
        metric.EnlargeSmallBounds(problem);
        if (settings.FinerUnits) metric.ChangeUnit(FinerUnit);
        if (metric.Panels is not { } panels || !metric.IsUsable) return metric;

        InnerProduct? inner = problem.Soft is null
            ? ForHardRows(hard, panels, workspace)
            : ForSoftRows(hard, panels, workspace);
        bool roughPays = hard.ColumnCount >= FewestRoughColumns
            && (long)hard.RowCount * hard.ColumnCount >= FewestRoughEntries;
        bool isRough = RoughMatrix.IsSupported && roughPays && !(inner?.Stretch > MostRoughStretch);
        return metric with { Inner = inner, Rough = isRough ? new RoughMatrix(panels, hard.ColumnCount, workspace) : null };
    }

    private static InnerProduct? ForSoftRows(LinearProgram problem, PanelMatrix panels, Workspace workspace) =>
        IsTall(problem, FewestSoftColumns)
            ? InnerProduct.Of(panels, problem.RowCount, problem.ColumnCount, SoftRidge, workspace)
            : null;

    private static InnerProduct? ForHardRows(LinearProgram problem, PanelMatrix panels, Workspace workspace)
    {
        // In another inner product a bound costs as much as a row does.
        int columns = problem.ColumnCount;
        if (!IsTall(problem, FewestHardColumns) || 2 * problem.ColumnLower.Count(double.NegativeInfinity) <= columns)
            return null;

        var inner = InnerProduct.Of(
            panels, problem.RowCount, columns, HardRidge / ((double)columns * columns), workspace);
        return inner.Stretch >= LeastUsefulStretch ? inner : null;
    }

    private static bool ExcludesZero(LinearProgram problem) =>
        Vectors.AnyBeyondZero(problem.RowLower, side: 1) || Vectors.AnyBeyondZero(problem.RowUpper, side: -1);

    private static bool IsTall(LinearProgram problem, int fewestColumns) =>
        problem.ColumnCount >= fewestColumns && problem.RowCount >= RowsPerVariable * problem.ColumnCount;
}
