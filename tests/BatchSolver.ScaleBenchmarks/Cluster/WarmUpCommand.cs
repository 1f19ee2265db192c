using System.CommandLine;
using BatchSolver.Storage;
using BatchSolver.Studies.Results;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>Whether a fresh process times its first runs as it does later ones: the same problems at both ends of a study.</summary>
internal static class WarmUpCommand
{
    private const int Compared = 10;

    public static Command Create()
    {
        var problem = new Option<string>("--problem")
        {
            Description = "The study's one entry of problems, in YAML.",
            DefaultValueFactory = _ => "{ generate: tangent, variables: 30, constraints: 300, seeds: 1 }",
        };
        var repeats = new Option<int>("--repeats") { Description = "Enough for some seconds of solving.", DefaultValueFactory = _ => 4000 };
        var command = new Command(
            "warm-up", "The first timed runs of a fresh process against its last, with the warm-up and without.") { problem, repeats };
        command.SetAction(async (parsed, _) =>
        {
            string study = $"{{ name: warm, methods: [accelerated, dual-simplex], "
                + $"repeats: {parsed.GetValue(repeats)}, problems: [{parsed.GetValue(problem)}] }}";
            foreach (string setting in (string[])["off", "on"]) await MeasureAsync(study, setting);
        });
        return command;
    }

    private static async Task MeasureAsync(string study, string setting)
    {
        await using TestServers servers = await TestServers.CreateAsync(broker: false);
        servers.Environment["BATCHSOLVER_WARMUP"] = setting;
        await File.WriteAllTextAsync(Path.Combine(servers.Folder, "study.yaml"), study);
        await servers.RunAsync("run", "study.yaml", "--slots", "1", "--no-report");

        await using Store store = await servers.OpenStoreAsync();
        StudyStatus ended = await store.Studies.ResolveAsync(StudyQueries.Last);
        StoredResults results = await store.ReadResultsAsync(ended.Id);
        TimeSpan delay = (await results.ReadRunAsync(0))!.Finished - ended.Submitted;
        Console.WriteLine($"warm-up {setting}: the first result came after {delay.TotalSeconds:F1} s");
        foreach (IGrouping<string, RunRecord> method in (await results.ReadRunsAsync().ToListAsync()).GroupBy(run => run.Method))
        {
            double[] seconds = [.. method.Select(run => run.CpuSeconds)];
            double settled = Median(seconds[^(seconds.Length / 10)..]);
            Console.WriteLine(
                $"  {method.Key,-14} first run {seconds[0] / settled:F2}, median of the first {Compared} {Median(seconds[..Compared]) / settled:F2} "
                + $"times the settled {1e6 * settled:F0} µs");
        }
    }

    private static double Median(double[] values) => values.Order().ElementAt(values.Length / 2);
}
