using System.CommandLine;
using System.Diagnostics;
using BatchSolver.Storage;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>
/// Whether size matters: a study against one a tenth as large, for rate, the worker's memory and the time that status takes.
/// </summary>
internal static class MillionCommand
{
    private const double Megabyte = 1 << 20;

    public static Command Create()
    {
        var runs = new Option<long>("--runs") { Description = "The larger study.", DefaultValueFactory = _ => 1_000_000 };
        var command = new Command("million", "A million tiny runs with full traces against a hundred thousand.") { runs };
        command.SetAction(async (parsed, _) =>
        {
            long large = parsed.GetValue(runs), small = large / 10;
            await using Fleet fleet = await Fleet.StartAsync(1, Environment.ProcessorCount, TestStudies.Tangent(small));

            // A machine's speed drifts over minutes, so the smaller study runs on both sides of the larger. Its own database keeps it small.
            await using Fleet other = await Fleet.StartAsync(1, Environment.ProcessorCount, TestStudies.Tangent(small));
            Measurement few = await MeasureAsync(other, small), many = await MeasureAsync(fleet, large);
            few = few with { Rate = (few.Rate + (await MeasureAsync(other, small)).Rate) / 2 };

            double[] memory = many.Megabytes;
            double early = memory[..(memory.Length / 4)].Max(), late = memory[^(memory.Length / 4)..].Max();
            var verdicts = new Verdicts();
            verdicts.Check(many.Rate >= 0.8 * few.Rate, $"rate: {many.Rate / few.Rate:P0} of the smaller study's", "80%");
            verdicts.Check(
                memory.Max() < 500 && late < 1.15 * early,
                $"memory: at most {early:F0} MB in the first quarter, {late:F0} MB in the last",
                "under 500 MB, flat");
            verdicts.Check(
                many.StatusSeconds < 1.5 * few.StatusSeconds, $"status: {many.StatusSeconds / few.StatusSeconds:F2} times as long", "1.5");
            return verdicts.ExitCode;
        });
        return command;
    }

    private static async Task<Measurement> MeasureAsync(Fleet fleet, long runs)
    {
        ChildProcess worker = fleet.Workers[0];
        long bytesBefore = await DatabaseBytesAsync(fleet);
        TimeSpan workerCpu = worker.ProcessorTime;
        StudyStatus study = await fleet.SubmitAsync(TestStudies.Tangent(runs));
        Task<StudyStatus> ending = fleet.Store.EndOfAsync(study);
        List<double> megabytes = [];
        for (; !ending.IsCompleted || megabytes.Count < 4; await Task.Delay(250)) megabytes.Add(worker.ResidentBytes / Megabyte);

        double rate = Fleet.RateOf(await ending), microseconds = 1e6 / runs;
        Console.WriteLine($"{runs:N0} runs: {rate:N0} runs/s, worker memory at most {megabytes.Max():F0} MB");
        Console.WriteLine(
            $"  a run costs the worker {(worker.ProcessorTime - workerCpu).TotalSeconds * microseconds:F0} µs of CPU, "
            + $"and the database {(await DatabaseBytesAsync(fleet) - bytesBefore) / runs:N0} bytes");

        double command = await FastestAsync(() => fleet.Servers.RunAsync("status", $"{study.Id}", "--json"));
        double query = await FastestAsync(() => fleet.Store.Studies.GetAsync(study.Id));
        Console.WriteLine($"  status takes {1000 * command:F0} ms as a command, of which the query is {1000 * query:F1} ms");
        return new Measurement(rate, [.. megabytes], command);
    }

    private static Task<long> DatabaseBytesAsync(Fleet fleet) =>
        fleet.Servers.QueryAsync<long>("SELECT pg_database_size(current_database())");

    private static async Task<double> FastestAsync(Func<Task> work)
    {
        double fastest = double.PositiveInfinity;
        for (int attempt = 0; attempt < 5; attempt++)
        {
            long began = Stopwatch.GetTimestamp();
            await work();
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(began).TotalSeconds);
        }

        return fastest;
    }

    private sealed record Measurement(double Rate, double[] Megabytes, double StatusSeconds);
}
