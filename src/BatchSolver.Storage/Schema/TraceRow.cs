namespace BatchSolver.Storage.Schema;

/// <summary>A full trace: one array for each statistic, one element for each entry. The view <c>iterations</c> unnests it.</summary>
internal sealed class TraceRow
{
    public int Study { get; init; }

    public long Run { get; init; }

    /// <summary>The last iteration of each entry. Differences give the number of iterations that each entry covers.</summary>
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

    public long[]? Work { get; init; }

    public double[]? ProjectionSeconds { get; init; }

    public double[]? RatioTestSeconds { get; init; }

    public double[]? PlaneStepSeconds { get; init; }

    public double[]? RefactorizationSeconds { get; init; }

    /// <summary>With the next two, the points visited on a problem in two variables.</summary>
    public long[]? PathIteration { get; init; }

    public double[]? PathX { get; init; }

    public double[]? PathY { get; init; }
}
