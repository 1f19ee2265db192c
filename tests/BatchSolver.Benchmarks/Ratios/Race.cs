using System.Diagnostics;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Peers;
using BatchSolver.Testing;

namespace BatchSolver.Benchmarks;

/// <summary>Times methods that take turns at all of a row's problems, round after round. Each solve's best round counts.</summary>
internal sealed class Race(int rounds, double timeLimit, bool byCpu)
{
    /// <summary>A solve this long has averaged out its own noise.</summary>
    private const double NeedsNoRepeatSeconds = 1;

    /// <summary>The runtime optimises a method after some thirty calls, in the background and in two stages.</summary>
    public static void WarmUp(IEnumerable<MethodVariant> methods, LinearProgram[] problems)
    {
        const int Stages = 4, SolvesPerStage = 40;
        TimeSpan compilerPause = TimeSpan.FromMilliseconds(150), longestStage = TimeSpan.FromSeconds(0.4);
        var options = new SolveOptions { TimeLimit = longestStage.TotalSeconds };
        for (int stage = 0; stage < Stages; stage++)
        {
            foreach (MethodVariant method in methods)
            {
                var clock = Stopwatch.StartNew();
                for (int k = 0; k < SolvesPerStage && clock.Elapsed < longestStage; k++)
                    Solver.SolveWith(problems[k % problems.Length], method, options);
            }

            Thread.Sleep(compilerPause);
        }
    }

    /// <summary>The peer with the fastest choice, on this problem, of the options that its name leaves open.</summary>
    public MethodVariant BestSettings(MethodVariant peer, LinearProgram problem)
    {
        (MethodVariant Variant, double Time) best = (peer, double.PositiveInfinity);
        for (int round = 0; round < rounds && (round == 0 || best.Time < NeedsNoRepeatSeconds / 10); round++)
        {
            foreach (MethodVariant candidate in Settings(peer).Reverse())
            {
                // One that is clearly behind need not finish.
                SolveResult result =
                    Solver.SolveWith(problem, candidate, new SolveOptions { TimeLimit = Math.Min(timeLimit, (3 * best.Time) + 0.1) });
                double time = byCpu ? result.CpuSeconds : result.Seconds;
                if (result.Verified && time < best.Time) best = (candidate, time);
            }
        }

        return best.Variant;
    }

    public Timing[] Run(string row, LinearProgram[] problems, IReadOnlyList<(string Name, MethodVariant Variant)> contestants)
    {
        MethodVariant[] variants = [.. contestants.Select(contestant => contestant.Variant).DistinctBy(variant => variant.Canonical)];
        Dictionary<string, SolveResult[]> best = variants.ToDictionary(variant => variant.Canonical, _ => new SolveResult[problems.Length]);
        for (int round = 0; round < rounds; round++)
        {
            for (int turn = 0; turn < variants.Length; turn++)
            {
                MethodVariant variant = variants[(turn + round) % variants.Length];
                TakeTurn(variant, problems, best[variant.Canonical]);
            }
        }

        return [.. contestants.Select(contestant => Sum(row, contestant.Name, contestant.Variant, best))];
    }

    private static IEnumerable<MethodVariant> Settings(MethodVariant peer)
    {
        string name = peer.ToString();
        char separator = name.Contains(':', StringComparison.Ordinal) ? ',' : ':';
        return peer.Method.Options.FirstOrDefault(option => !name.Contains($"{option.Key}=", StringComparison.Ordinal)) is { } open
            ? open.Values.SelectMany(value => Settings(AllMethods.Catalog.Parse($"{name}{separator}{open.Key}={value}")))
            : [peer];
    }

    private void TakeTurn(MethodVariant variant, LinearProgram[] problems, SolveResult?[] best)
    {
        var options = new SolveOptions { TimeLimit = timeLimit };
        for (int k = 0; k < problems.Length; k++)
        {
            SolveResult? sofar = best[k];
            if (sofar is not null && (!sofar.Status.IsAnswer() || sofar.CpuSeconds > NeedsNoRepeatSeconds)) continue;
            SolveResult result = Solver.SolveWith(problems[k], variant, options);
            if (sofar is null || (byCpu ? result.CpuSeconds < sofar.CpuSeconds : result.Seconds < sofar.Seconds)) best[k] = result;
        }
    }

    private Timing Sum(string row, string contestant, MethodVariant variant, Dictionary<string, SolveResult[]> all)
    {
        SolveResult[] results = all[variant.Canonical];
        double Charged(Func<SolveResult, double> time) =>
            Timing.GeometricMean(results.Select(result => result.Status.IsAnswer() ? time(result) : timeLimit));
        string fault = results.Select((result, k) => Fault(result, all.Values.Select(others => others[k])))
            .FirstOrDefault(text => text.Length > 0) ?? "";
        return new Timing(
            row, contestant, variant.Canonical, Charged(result => result.Seconds), Charged(result => result.CpuSeconds),
            Timing.GeometricMean(results.Select(result => (double)result.Iterations), shift: 1), fault);
    }

    private static string Fault(SolveResult result, IEnumerable<SolveResult> rivals) =>
        !result.Status.IsAnswer() ? result.Status.ToText()
        : !result.Verified ? "unverified"
        : rivals.Any(rival => rival.Verified && !Agree(result, rival)) ? "disagrees"
        : "";

    // Each may be off by the tolerance, in opposite directions.
    private static bool Agree(SolveResult one, SolveResult other) =>
        one.Status == other.Status && KnownAnswer.RelativeError(one.Objective ?? 0, other.Objective ?? 0) <= 2 * KnownAnswer.Tolerance;
}
