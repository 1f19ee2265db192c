namespace BatchSolver.Storage.Jobs;

/// <summary>A study that has runs waiting, as one round of dispatch sees it.</summary>
internal sealed class Contender
{
    public required int Number { get; init; }

    public required Guid Id { get; init; }

    public required int Priority { get; init; }

    public required long Total { get; init; }

    public required long Done { get; init; }

    public required long RunsPerProblem { get; init; }

    public required double? RunSeconds { get; init; }

    public required double ServedSeconds { get; set; }

    public required string? TraceParent { get; init; }

    /// <summary>While nothing is known of its runs' length: its packs that went out within the time of a pack.</summary>
    public int Probes { get; set; }
}

/// <summary>Decides whose runs go next, and how many travel together.</summary>
internal static class PackCutter
{
    /// <summary>
    /// Long enough that a pack's message, claim and commit are a few percent of it; short enough that losing one costs little.
    /// </summary>
    public const double PackSeconds = 1;

    /// <summary>Bounds what a lost pack costs to work off, one commit a run.</summary>
    public const int MaxRuns = 500;

    /// <summary>However quick its solve, a run also has to be stored, which its slot's time does not show.</summary>
    private const double LeastRunSeconds = 0.001;

    private const int SmallestShare = 10, TrustedMultiple = 16, ManyRunsPerSlot = 100;

    /// <summary>The highest priority first; within it, the study that has had the least slot time; then the one nearest its end.</summary>
    public static Contender Next(IEnumerable<Contender> contenders) =>
        contenders.MinBy(study => (-(long)study.Priority, study.ServedSeconds, study.Total - study.Done, study.Number))!;

    /// <summary>
    /// Whether a large study's next pack should wait a moment for a first result. Until then it would hold one run, and
    /// cost more than a short run does.
    /// </summary>
    public static bool AwaitsEstimate(Contender study, int slots) =>
        study.RunSeconds is null && study.Probes >= slots && study.Total >= (long)ManyRunsPerSlot * slots;

    /// <summary>Cuts a pack off the front of some ready runs, and charges the study for it.</summary>
    public static RunRange Cut(Contender study, RunRange ready, int slots)
    {
        double runSeconds = Math.Max(study.RunSeconds ?? PackSeconds, LeastRunSeconds);

        // Packs shrink toward the end, so that all slots stop together, but not to where their own cost would matter.
        long full = Math.Min((long)Math.Round(PackSeconds / runSeconds), MaxRuns);
        long uncut = study.Total - Math.Max(study.Done, ready.First);
        long size = Math.Clamp(uncut / (2L * slots), full / SmallestShare, full);

        // An estimate is trusted only as far as it has been measured, or where a wrong one cannot unbalance the slots.
        long trusted = Math.Max(TrustedMultiple * study.Done, study.Total / ((long)TrustedMultiple * slots));
        size = Math.Max(1, Math.Min(size, trusted));

        // Where they fit, all runs of a problem stay together: it is generated once, and its methods meet the same machine.
        long end = ready.First + size;
        if (size >= study.RunsPerProblem) end -= end % study.RunsPerProblem;

        var pack = new RunRange(ready.First, Math.Min(end, ready.End));
        study.ServedSeconds += pack.Count * runSeconds;
        if (study.RunSeconds is null) study.Probes++;
        return pack;
    }
}
