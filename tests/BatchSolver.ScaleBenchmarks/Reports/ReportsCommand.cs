using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>Whether reports and exports stay linear in time and small in memory: real commands, on two studies solved for the purpose.</summary>
internal static class ReportsCommand
{
    private const double Megabyte = 1 << 20, MostMegabytes = 1024, MostGrowth = 12.5;

    private static readonly string[] Commands =
    [
        "report --out out.html",
        "export --runs out.csv",
        "export --runs out.jsonl",
        "export --runs out.parquet",
        "export --iterations out.parquet",
        "export --solutions out.csv",
    ];

    public static Command Create()
    {
        var runs = new Option<long>("--runs") { Description = "The larger study.", DefaultValueFactory = _ => 1_000_000 };
        var command = new Command("reports", "The report and the exports of a million runs against a hundred thousand.") { runs };
        command.SetAction(async (parsed, _) =>
        {
            await using TestServers servers = await TestServers.CreateAsync(broker: false);
            long large = parsed.GetValue(runs), small = large / 10;
            await SolveAsync(servers, "small", small);
            await SolveAsync(servers, "large", large);

            var verdicts = new Verdicts();
            foreach (string line in Commands)
            {
                Cost few = await MeasureAsync(servers, line, "small"), many = await MeasureAsync(servers, line, "large");
                verdicts.Check(
                    many.Megabytes < MostMegabytes && many.CpuSeconds < MostGrowth * few.CpuSeconds,
                    $"{line}: {small:N0} runs {few}; {large:N0} runs {many}; {many.CpuSeconds / few.CpuSeconds:F1} times the CPU",
                    $"under 1 GB, at most {MostGrowth} times");
            }

            return verdicts.ExitCode;
        });
        return command;
    }

    /// <summary>Without repeats every run is a cell of the analysis, which is its worst case.</summary>
    private static async Task SolveAsync(TestServers servers, string name, long runs)
    {
        await File.WriteAllTextAsync(Path.Combine(servers.Folder, "study.yaml"), $$"""
            name: {{name}}
            methods: [rosen, modified, accelerated, "accelerated:guard=off"]
            problems:
              - { generate: tangent, variables: [2, 4], constraints: 12, seeds: {{runs / 16}} }
              - { generate: packing, variables: [2, 4], constraints: 4, seeds: {{runs / 16}} }
            """);
        await servers.Start("run", "study.yaml", "--no-report").SucceedAsync(Timeout.InfiniteTimeSpan);
    }

    private static async Task<Cost> MeasureAsync(TestServers servers, string line, string study)
    {
        long began = Stopwatch.GetTimestamp();
        ChildProcess child = servers.Start([.. line.Split(' '), study]);
        (double megabytes, double cpuSeconds) = (0, 0);
        try
        {
            using var process = Process.GetProcessById(child.Id);
            for (; !child.HasExited; await Task.Delay(20))
            {
                process.Refresh();
                (megabytes, cpuSeconds) = (Math.Max(megabytes, process.PeakWorkingSet64 / Megabyte), process.TotalProcessorTime.TotalSeconds);
            }
        }
        catch (Exception ended) when (ended is InvalidOperationException or ArgumentException or Win32Exception)
        {
            // It ended between two looks, and the last one stands.
        }

        await child.SucceedAsync(Timeout.InfiniteTimeSpan);
        return new Cost(Stopwatch.GetElapsedTime(began).TotalSeconds, cpuSeconds, megabytes);
    }

    private sealed record Cost(double Seconds, double CpuSeconds, double Megabytes)
    {
        public override string ToString() => $"{Seconds:F1} s ({CpuSeconds:F1} s of CPU), {Megabytes:F0} MB";
    }
}
