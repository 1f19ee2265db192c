using BatchSolver.Lp;
using BatchSolver.Methods;

namespace BatchSolver.Studies.Results;

/// <summary>A finished run: all that exports, analysis and warnings about fairness need.</summary>
public sealed record RunRecord
{
    /// <summary>The run's place in its study, by which its trace and solution are found.</summary>
    public required long Number { get; init; }

    public required ProblemFacts Problem { get; init; }

    /// <summary>The method as the study spells it: one of <see cref="StudyFacts.Methods"/>.</summary>
    public required string Method { get; init; }

    /// <summary>From 1.</summary>
    public int Repeat { get; init; } = 1;

    public required SolveStatus Status { get; init; }

    public double? Objective { get; init; }

    public bool Verified { get; init; }

    public double? PrimalResidual { get; init; }

    public double? DualResidual { get; init; }

    public double? Gap { get; init; }

    public long Iterations { get; init; }

    /// <summary>Zero for a method that does not count them, such as a peer.</summary>
    public long Updates { get; init; }

    /// <summary>Zero for a method that does not count it, such as a peer.</summary>
    public long Work { get; init; }

    public double Seconds { get; init; }

    public double CpuSeconds { get; init; }

    /// <summary>Null where no trace was recorded.</summary>
    public TraceTotals? Totals { get; init; }

    public string SolverVersion { get; init; } = "";

    /// <summary>Null where no worker finished the run, as when it killed each one that tried.</summary>
    public WorkerFacts? Worker { get; init; }

    public int Attempts { get; init; } = 1;

    public string? Message { get; init; }
}

/// <summary>A problem of a study.</summary>
/// <param name="Index">Its place in the study.</param>
/// <param name="Label">What tells it from every other problem of the study, seed included.</param>
/// <param name="Family">
/// The generator with any options but size and seed, as in <c>ellipsoid start=far</c>; otherwise <see cref="Files"/>.
/// </param>
/// <param name="Rows">Its constraints; this and the other sizes are zero where the problem could not be read.</param>
/// <param name="Columns">Its variables.</param>
/// <param name="Nonzeros">The entries of its matrix.</param>
public sealed record ProblemFacts(long Index, string Label, string Family, int Rows, int Columns, long Nonzeros)
{
    /// <summary>The family of problems that no generator made.</summary>
    public const string Files = "files";
}

/// <summary>The worker that finished a run, and what it ran on.</summary>
/// <param name="Name">The worker's name.</param>
/// <param name="Machine">The host's name.</param>
/// <param name="Processor">The processor's model. Timings from different models do not compare.</param>
/// <param name="Runtime">The .NET runtime, operating system and architecture.</param>
/// <param name="Version">BatchSolver's version.</param>
/// <param name="Slots">How many runs it solves at once.</param>
/// <param name="Cores">How many cores it may use.</param>
public sealed record WorkerFacts(string Name, string Machine, string Processor, string Runtime, string Version, int Slots, int Cores);

/// <summary>A trace's totals: where the time of a run's iterations went.</summary>
public sealed record TraceTotals(
    long FeasibilityIterations,
    long PlaneSteps,
    double ProjectionSeconds,
    double RatioTestSeconds,
    double PlaneStepSeconds,
    double RefactorizationSeconds)
{
    public static TraceTotals Of(Trace trace) => new(
        trace.FeasibilityIterations,
        trace.Totals.PlaneSteps,
        trace.Totals.ProjectionSeconds,
        trace.Totals.RatioTestSeconds,
        trace.Totals.PlaneStepSeconds,
        trace.Totals.RefactorizationSeconds);
}
