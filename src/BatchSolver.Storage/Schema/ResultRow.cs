using BatchSolver.Lp;

namespace BatchSolver.Storage.Schema;

/// <summary>A run's one result. Rows are only ever added, except by retry and delete.</summary>
internal sealed class ResultRow
{
    public int Study { get; init; }

    public long Run { get; init; }

    public long ProblemIndex { get; init; }

    public required string Problem { get; init; }

    public required string Family { get; init; }

    public int Rows { get; init; }

    public int Columns { get; init; }

    public long Nonzeros { get; init; }

    public required string Method { get; init; }

    public int Repeat { get; init; }

    public SolveStatus Status { get; init; }

    public double? Objective { get; init; }

    public bool Verified { get; init; }

    public double? PrimalResidual { get; init; }

    public double? DualResidual { get; init; }

    public double? Gap { get; init; }

    public long Iterations { get; init; }

    public long Updates { get; init; }

    public long Work { get; init; }

    public double Seconds { get; init; }

    public double CpuSeconds { get; init; }

    /// <summary>This and the next five are the trace's totals, and null without one.</summary>
    public long? FeasibilityIterations { get; init; }

    public long? PlaneSteps { get; init; }

    public double? ProjectionSeconds { get; init; }

    public double? RatioTestSeconds { get; init; }

    public double? PlaneStepSeconds { get; init; }

    public double? RefactorizationSeconds { get; init; }

    public required string SolverVersion { get; init; }

    public int Attempts { get; init; }

    public string? Message { get; init; }

    public int Worker { get; init; }

    public DateTime FinishedAt { get; init; }
}
