using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage;

/// <summary>All that is stored of one run.</summary>
/// <param name="Run">Its result.</param>
/// <param name="Finished">When it ended, by its worker's clock.</param>
/// <param name="Entries">Its iterations; empty without a full trace.</param>
/// <param name="Path">The points it visited on a problem in two variables.</param>
/// <param name="Answer">Values, duals and certificates, or null where it has none.</param>
/// <param name="EarlierAttempts">The attempts that left no result, oldest first.</param>
public sealed record RunDetail(
    RunRecord Run,
    DateTimeOffset Finished,
    IReadOnlyList<TraceEntry> Entries,
    IReadOnlyList<PathPoint> Path,
    Answer? Answer,
    IReadOnlyList<EarlierAttempt> EarlierAttempts);

/// <summary>An attempt that left no result.</summary>
/// <param name="Attempt">From 1.</param>
/// <param name="Worker">The worker's name.</param>
/// <param name="Outcome">
/// <c>lost</c> with its worker, <c>handed-back</c> at shutdown, <c>crashed</c> in a peer's process, or <c>error</c> and retried.
/// </param>
/// <param name="Message">The cause, where one is known.</param>
/// <param name="Ended">When it ended, or was found to be lost.</param>
public sealed record EarlierAttempt(int Attempt, string Worker, string Outcome, string? Message, DateTimeOffset Ended);
