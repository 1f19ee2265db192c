using System.CommandLine;
using System.Diagnostics;
using BatchSolver.Storage;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>Whether the dashboard answers as fast on a large database as on a small one, and whether watching slows the workers.</summary>
internal static class DashboardCommand
{
    private const int SmallRuns = 10_000, Samples = 25;

    public static Command Create()
    {
        var runs = new Option<int>("--runs") { Description = "The runs in the large database.", DefaultValueFactory = _ => 1_000_000 };
        var rounds =
            new Option<int>("--rounds") { Description = "How often to time the workers, watched and not.", DefaultValueFactory = _ => 8 };
        var command = new Command(
            "dashboard", "Pages with 1,000,000 runs against 10,000; workers with the dashboard open against closed.") { runs, rounds };
        command.SetAction(async (parsed, _) =>
        {
            var verdicts = new Verdicts();
            await using Fleet large = await Fleet.StartAsync(1, Environment.ProcessorCount, Tiny(SmallRuns / 10));
            StudyStatus study = await FillAsync(large, parsed.GetValue(runs));
            using Viewer viewer = await Viewer.StartAsync(large.Servers);
            await CompareListsAsync(viewer, study, verdicts);
            if (parsed.GetValue(rounds) > 0) await CompareWorkersAsync(large, viewer, parsed.GetValue(rounds), verdicts);
            return verdicts.ExitCode;
        });
        return command;
    }

    // The limit leaves some runs without an answer, for the filter to find.
    private static string Tiny(int runs) => $$"""
        name: tiny
        methods: [modified, accelerated]
        problems: { generate: tangent, variables: 3, constraints: 20, seeds: {{runs / 2}} }
        limits: { iterations: 5 }
        trace: summary
        """;

    private static async Task<StudyStatus> FillAsync(Fleet fleet, int runs)
    {
        await Console.Error.WriteLineAsync($"solving {runs:N0} runs");
        return await fleet.Store.EndOfAsync(await fleet.Store.SubmitAsync(Tiny(runs)));
    }

    private static (string Title, string Path)[] Pages(StudyStatus study)
    {
        (string home, long middle) = ($"/studies/{study.Id}", study.Total / 2);
        return
        [
            ("list of studies", "/"), ("progress, as JSON", $"/api{home}"), ("study with its comparison", home), ("workers", "/workers"),
            ("runs, first page", $"{home}/runs"), ("runs, a page in the middle", $"{home}/runs?after={middle}"),
            ("runs of one method, slowest first", $"{home}/runs?method=accelerated&sort=-seconds"),
            ("runs by iterations, in the middle", $"{home}/runs?sort=iterations&after={middle}"),
            ("runs without an answer", $"{home}/runs?status=unsolved"), ("search for a seed", $"{home}/runs?search=seed+{middle / 2}"),
            ("search that matches all", $"{home}/runs?search=tangent&sort=-seconds"), ("one run", $"{home}/runs/{middle}"),
            ("runs by objective", $"{home}/runs?sort=objective"),
            ("runs by objective, in the middle", $"{home}/runs?sort=-objective&after={middle}"),
            ("unsolved runs by objective", $"{home}/runs?status=unsolved&sort=objective"),
            ("unsolved runs by iterations", $"{home}/runs?status=unsolved&sort=iterations"),
            ("runs by updates", $"{home}/runs?sort=-updates"),
        ];
    }

    private static async Task CompareListsAsync(Viewer onLarge, StudyStatus large, Verdicts verdicts)
    {
        await using Fleet fleet = await Fleet.StartAsync(1, Environment.ProcessorCount, Tiny(100));
        StudyStatus small = await FillAsync(fleet, SmallRuns);
        using Viewer onSmall = await Viewer.StartAsync(fleet.Servers);
        foreach ((Viewer viewer, StudyStatus study) in (IEnumerable<(Viewer, StudyStatus)>)[(onSmall, small), (onLarge, large)])
        {
            double took = await viewer.TimeAsync($"/api/studies/{study.Id}/comparison");
            Console.WriteLine($"the first comparison of {study.Total:N0} runs took {took:N0} ms");
        }

        Console.WriteLine($"{"median of " + Samples,-36}{small.Total,12:N0}{large.Total,12:N0}   ratio");
        var ratios = new List<double>();
        foreach (((string title, string onFew), (_, string onMany)) in Pages(small).Zip(Pages(large)))
        {
            var times = new List<(double Few, double Many)>();
            for (int sample = 0; sample < Samples + 3; sample++) times.Add((await onSmall.TimeAsync(onFew), await onLarge.TimeAsync(onMany)));
            (double few, double many) = (Median(times.Skip(3).Select(time => time.Few)), Median(times.Skip(3).Select(time => time.Many)));
            Console.WriteLine($"{title,-36}{few,9:N1} ms{many,9:N1} ms{many / few,8:N2}");
            ratios.Add(many / few);
        }

        verdicts.Check(
            ratios.Max() <= 2, $"pages take {Math.Exp(ratios.Average(Math.Log)):N2} times as long, and at worst {ratios.Max():N2}",
            "at worst 2");
    }

    private static async Task CompareWorkersAsync(Fleet fleet, Viewer viewer, int rounds, Verdicts verdicts)
    {
        const int Seconds = 8;
        static string Study(long seeds) => TestStudies.Tangent(seeds, variables: 30, constraints: 300, methods: "modified accelerated");

        long seeds = (long)(await fleet.MeasureAsync(Study(1000)) * Seconds / 2);
        var ratios = new List<double>();
        var shares = new List<double>();
        for (int round = 0; round <= rounds; round++)
        {
            // The first round only brings the server's code to its final speed. The two sides take turns in going first.
            double? before = round % 2 == 1 ? await fleet.MeasureAsync(Study(seeds)) : null;
            (TimeSpan used, long began) = (viewer.Server.ProcessorTime, Stopwatch.GetTimestamp());
            StudyStatus study = await fleet.SubmitAsync(Study(seeds));
            Task<StudyStatus> end = fleet.Store.EndOfAsync(study);
            await Task.WhenAll(
                viewer.WatchAsync("/", 1, end), viewer.WatchAsync($"/studies/{study.Id}", 1, end),
                viewer.WatchAsync($"/studies/{study.Id}/runs", 2, end));
            if (round == 0) continue;

            shares.Add((viewer.Server.ProcessorTime - used) / Stopwatch.GetElapsedTime(began));
            double watched = Fleet.RateOf(await end), alone = before ?? await fleet.MeasureAsync(Study(seeds));
            ratios.Add(watched / alone);
            Console.WriteLine(
                $"round {round}: {alone:N0} runs/s alone, {watched:N0} with three pages open; the server used {shares[^1]:P1} of a core");
        }

        verdicts.Check(
            Median(ratios) >= 0.95, $"watched workers deliver {Median(ratios):P1} of their rate, sharing their cores with the server", "95%");
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
