using System.Collections.ObjectModel;
using BatchSolver.Lp;

namespace BatchSolver.Studies.Results;

/// <summary>What a study set out to do, and how far it has come.</summary>
public sealed record StudyFacts
{
    public required Guid Id { get; init; }

    public required string Name { get; init; }

    /// <summary>Queued, running, paused, cancelled or finished, in lower case.</summary>
    public string State { get; init; } = "finished";

    public DateTimeOffset Submitted { get; init; }

    /// <summary>In the study's order, which decides their colours.</summary>
    public required IReadOnlyList<string> Methods { get; init; }

    public int Repeats { get; init; } = 1;

    /// <summary>All runs, finished or not.</summary>
    public required long TotalRuns { get; init; }

    /// <summary>The limit on one run in seconds, where there is one.</summary>
    public double? TimeLimit { get; init; }

    public long? IterationLimit { get; init; }

    /// <summary>The answers known beforehand, by <see cref="ProblemFacts.Label"/>.</summary>
    public IReadOnlyDictionary<string, KnownValue> KnownValues { get; init; } = ReadOnlyDictionary<string, KnownValue>.Empty;
}

/// <summary>A problem's answer according to a table that the study names.</summary>
/// <param name="Status">Optimal, infeasible or unbounded.</param>
/// <param name="Objective">The optimum, where the table gives one.</param>
public sealed record KnownValue(SolveStatus Status, double? Objective);
