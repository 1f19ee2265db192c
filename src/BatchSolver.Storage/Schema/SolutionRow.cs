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

    /// <summary>
    /// In PostgreSQL, this and the next stand for long arrays, as a <see cref="Results.PackedVector"/>. The point is
    /// always an array, since people pick its elements in SQL.
    /// </summary>
    public byte[]? PackedDuals { get; init; }

    public byte[]? PackedReducedCosts { get; init; }
}
