namespace BatchSolver.Methods;

/// <summary>How much of a solve's iterations to record.</summary>
public enum TraceLevel
{
    /// <summary>Counts only.</summary>
    Off,

    /// <summary>The totals, with the time split by part.</summary>
    Summary,

    /// <summary>The totals and every iteration.</summary>
    Full,
}

/// <summary>A point that a method visited on a problem in two variables.</summary>
/// <param name="Iteration">The iterations ended when it was recorded.</param>
/// <param name="X">The first variable.</param>
/// <param name="Y">The second variable.</param>
public readonly record struct PathPoint(long Iteration, double X, double Y);

/// <summary>The per-iteration statistics of one solve.</summary>
/// <param name="Totals">All iterations as one entry.</param>
/// <param name="FeasibilityIterations">How many of them went into finding a feasible point.</param>
/// <param name="Entries">
/// One entry an iteration, or none in a summary. Past <see cref="MaxEntries"/> neighbours merge, and the totals stay exact.
/// The work after the last step, which proves the answer, is part of the last entry.
/// </param>
/// <param name="Path">The points visited, for a full trace of a problem in two variables; otherwise empty.</param>
public sealed record Trace(TraceEntry Totals, long FeasibilityIterations, IReadOnlyList<TraceEntry> Entries, IReadOnlyList<PathPoint> Path)
{
    /// <summary>The most entries, and the most points, that a trace holds.</summary>
    public const int MaxEntries = 4096;
}
