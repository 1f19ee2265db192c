namespace BatchSolver.Storage.Schema;

/// <summary>A run's answer by position. Parts that do not apply are null.</summary>
internal sealed class SolutionRow
{
    public int Study { get; init; }

    public long Run { get; init; }

    public double[]? Point { get; init; }

    public double[]? Duals { get; init; }

    public double[]? ReducedCosts { get; init; }

    public double[]? FarkasRay { get; init; }

    public double[]? UnboundedRay { get; init; }
}
