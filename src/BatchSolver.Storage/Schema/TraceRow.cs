namespace BatchSolver.Storage.Schema;

/// <summary>A full trace: one array for each statistic, one element for each entry. The view <c>iterations</c> unnests it.</summary>
/// <remarks>The database pays for each element, so a statistic that never changes within the run is stored as its single value.</remarks>
internal sealed class TraceRow
{
    public int Study { get; init; }

    public long Run { get; init; }

    /// <summary>The last iteration of each entry; null where no entries have merged, and so they count from 1.</summary>
    public long[]? Iteration { get; init; }

    public short[]? Phase { get; init; }

    public short[]? Kind { get; init; }

    public double[]? Objective { get; init; }

    public double[]? Infeasibility { get; init; }

    public double[]? StepLength { get; init; }

    public double[]? DirectionNorm { get; init; }

    public int[]? WorkingSet { get; init; }

    public double[]? Mu { get; init; }

    public int[]? PlaneSteps { get; init; }

    public int[]? Added { get; init; }

    public int[]? Released { get; init; }

    /// <summary>Null where no step crossed a constraint.</summary>
    public int[]? Crossed { get; init; }

    public long[]? Work { get; init; }

    /// <summary>
    /// Always whole, so that it gives the number of entries. These four are exact up to 16 ms, and have seven digits beyond.
    /// </summary>
    public float[]? ProjectionNanoseconds { get; init; }

    public float[]? RatioTestNanoseconds { get; init; }

    public float[]? PlaneStepNanoseconds { get; init; }

    public float[]? RefactorizationNanoseconds { get; init; }

    /// <summary>With the next two, the points visited on a problem in two variables.</summary>
    public long[]? PathIteration { get; init; }

    public double[]? PathX { get; init; }

    public double[]? PathY { get; init; }

    /// <summary>
    /// In PostgreSQL, the statistics that change during a long trace, as <see cref="Results.PackedColumns"/>. Their own
    /// arrays are then null.
    /// </summary>
    public byte[]? Packed { get; init; }
}
