using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Analysis;

/// <summary>What runs were timed on, whichever worker did it.</summary>
internal sealed record Setup(string Processor, string Runtime, string Version, int Slots, int Cores);

/// <summary>Where a study's runs were solved, and what makes their times unfair to compare.</summary>
internal sealed class Environments
{
    /// <summary>A solve on one thread that had its core for less than this share of its time was kept waiting.</summary>
    private const double LeastCpuShare = 0.8;

    /// <summary>Below this total, coarse CPU clocks say nothing about waiting.</summary>
    private const double LeastSecondsToJudge = 0.25;

    /// <summary>Repeats that typically range over more than this share of their median hide ordinary differences.</summary>
    private const double MostSpread = 0.25;

    private readonly Dictionary<Setup, (long Runs, SortedSet<string> Machines)> _setups = [];

    public IEnumerable<(Setup Setup, long Runs, IEnumerable<string> Machines)> All =>
        _setups.Select(pair => (pair.Key, pair.Value.Runs, (IEnumerable<string>)pair.Value.Machines));

    public void Add(WorkerFacts? worker)
    {
        if (worker is null) return;
        var setup = new Setup(worker.Processor, worker.Runtime, worker.Version, worker.Slots, worker.Cores);
        (long runs, SortedSet<string> machines) = _setups.TryGetValue(setup, out var seen) ? seen : (0, new(StringComparer.Ordinal));
        machines.Add(worker.Machine);
        _setups[setup] = (runs + 1, machines);
    }

    public List<string> Distinct(Func<Setup, string> aspect) => [.. _setups.Keys.Select(aspect).Distinct().Order(StringComparer.Ordinal)];

    public IEnumerable<string> Warnings(IReadOnlyList<MethodSummary> methods, IReadOnlyList<RunTally> tallies)
    {
        if (Distinct(setup => setup.Processor) is { Count: > 1 } processors)
            yield return $"The runs came from different hardware ({Figures.List(processors)}), so their times do not compare; iterations, updates and counted work do.";
        if (Distinct(setup => setup.Version) is { Count: > 1 } versions)
            yield return $"The runs came from different versions of BatchSolver ({Figures.List(versions)}), so a method may not be the same throughout.";
        if (Distinct(setup => setup.Runtime) is { Count: > 1 } runtimes)
            yield return $"The runs came from different runtimes ({Figures.List(runtimes)}), which may differ in speed.";
        foreach ((MethodSummary method, RunTally tally) in methods.Zip(tallies).Where(pair => pair.Second.Versions.Count > 1))
            yield return $"{method.Method} ran in different versions ({Figures.List(tally.Versions)}).";

        foreach ((Setup setup, long runs, _) in All.Where(entry => entry.Setup.Slots > entry.Setup.Cores))
        {
            yield return $"{Figures.Count(runs, "run")} came from oversubscribed workers, with {setup.Slots} slots on "
                + $"{Figures.Count(setup.Cores, "core")}: their wall times include waiting, so prefer CPU time.";
        }

        string[] waited = [.. methods.Where((method, k) => tallies[k].Seconds >= LeastSecondsToJudge && method.CpuShare < LeastCpuShare)
            .Select(method => $"{method.Method} ({Figures.Percent(method.CpuShare)})")];
        if (waited.Length > 0)
            yield return $"The machine was busy with other work: CPU time was well below wall time for {Figures.List(waited, 4)}. Prefer CPU time.";

        string[] noisy = [.. methods.Where(method => method.Spread > MostSpread).Select(method => $"{method.Method} ({Figures.Percent(method.Spread)})")];
        if (noisy.Length > 0) yield return $"Times are noisy: repeats typically differ by a large part of their median for {Figures.List(noisy, 4)}.";
    }
}
