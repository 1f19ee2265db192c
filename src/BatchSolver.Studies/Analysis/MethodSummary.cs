namespace BatchSolver.Studies.Analysis;

/// <summary>
/// One method over the problems that every method has run. Costs are shifted geometric means with failures charged the limit,
/// and null where the method solved nothing or does not count them.
/// </summary>
public sealed record MethodSummary
{
    public required string Method { get; init; }

    /// <summary>Its finished runs, repeats included.</summary>
    public long Runs { get; init; }

    /// <summary>The sum of <see cref="Solved"/>, <see cref="Wrong"/>, <see cref="Unconfirmed"/> and <see cref="Failed"/>.</summary>
    public int Problems { get; init; }

    public int Solved { get; init; }

    /// <summary>Of those solved, how many rest on a known value or another method's proof, not on its own.</summary>
    public int SolvedUnverified { get; init; }

    /// <summary>Answers that contradict the known value or the verified answer.</summary>
    public int Wrong { get; init; }

    /// <summary>Answers that nothing bears out, or that conflict with nothing to decide.</summary>
    public int Unconfirmed { get; init; }

    /// <summary>Problems left without an answer.</summary>
    public int Failed { get; init; }

    public double? Seconds { get; init; }

    public double? CpuSeconds { get; init; }

    public double? Iterations { get; init; }

    public double? Updates { get; init; }

    /// <summary>The geometric mean of time over iterations, set-up included.</summary>
    public double? SecondsPerIteration { get; init; }

    /// <summary>Over the problems, the median of the range of the repeats' times as a share of their median.</summary>
    public double? Spread { get; init; }

    /// <summary>All its CPU time over all its wall time.</summary>
    public double? CpuShare { get; init; }
}
