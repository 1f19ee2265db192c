using System.CommandLine;
using BatchSolver.Storage;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>
/// A long study under a seeded series of faults, on servers of its own. The seed fixes the faults and their places in the study.
/// </summary>
internal static class SoakCommand
{
    private const int WorkerCount = 3;
    private const int LeaseSeconds = 4;

    public static Command Create()
    {
        var runs = new Option<int>("--runs") { Description = "The size of the study.", DefaultValueFactory = _ => 100_000 };
        var rounds = new Option<int>("--rounds") { Description = "How often each kind of fault strikes.", DefaultValueFactory = _ => 2 };
        var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
        var command = new Command(
            "soak", "Kill, freeze, restart, purge and duplicate during a study; then audit every result.") { runs, rounds, seed };
        command.SetAction((parsed, _) => RunAsync(parsed.GetValue(runs), parsed.GetValue(rounds), new Random(parsed.GetValue(seed))));
        return command;
    }

    private static async Task<int> RunAsync(int runs, int rounds, Random random)
    {
        await using ServerInstance instance = await ServerInstance.StartAsync("--consumer-timeout", "2");
        await using ScriptedCluster cluster = await ScriptedCluster.CreateAsync(instance, LeaseSeconds);
        ChildProcess[] workers = [.. Enumerable.Range(0, WorkerCount).Select(_ => cluster.StartWorker(slots: 2))];
        await Wait.UntilAsync(() => workers.All(worker => worker.Error.Contains("joined", StringComparison.Ordinal)));
        await cluster.Store.PrepareAsync();

        // Amid the planted optima stand a run that kills its worker and one that outlasts the broker's patience.
        string Planted(int first) =>
            $$"""{ "generate": "planted", "variables": 30, "constraints": 200, "seeds": "{{first}}-{{first + (runs / 2) - 1}}" }""";
        StudyStatus study = await cluster.SubmitAsync(Planted(1), Script.Problem("crash"), Script.Problem("slow"), Planted((runs / 2) + 1));

        (string Name, Func<int, Task> Strike)[] faults =
            [.. Enumerable.Repeat(Faults(instance, cluster, workers, study), rounds).SelectMany(kinds => kinds)];
        random.Shuffle(faults);
        int struck = 0;
        while (!(study = await cluster.Store.LookAsync(study)).HasEnded)
        {
            for (int k = 0; k < workers.Length; k++) workers[k] = workers[k].HasExited ? cluster.StartWorker(slots: 2) : workers[k];
            if (struck < faults.Length && study.Done > study.Total * struck / (faults.Length + 4))
            {
                Console.WriteLine($"{study.Done,9:N0} done: {faults[struck].Name}");
                await faults[struck++].Strike(random.Next(WorkerCount));
            }

            await Task.Delay(100);
        }

        List<string> amiss = await ResultAudit.FindFaultsAsync(cluster.Store, study, expectedErrors: 1);
        amiss.Take(20).ToList().ForEach(Console.WriteLine);
        long repeated = await cluster.Servers.QueryAsync<long>("SELECT count(*) FROM runs WHERE attempts > 1");
        string failed =
            await cluster.Servers.QueryAsync<string>("SELECT coalesce(string_agg(problem, ', '), 'none') FROM runs WHERE status = 'error'");
        var verdicts = new Verdicts();
        verdicts.Check(
            struck == faults.Length, $"{struck} faults struck, and {repeated:N0} runs took more than one attempt", $"all {faults.Length}");
        verdicts.Check(
            amiss.Count == 0 && failed == "crash",
            $"{study.Done:N0} results, {amiss.Count} amiss; errors: {failed}", "one right result a run");
        return verdicts.ExitCode;
    }

    private static (string, Func<int, Task>)[] Faults(
        ServerInstance instance, ScriptedCluster cluster, ChildProcess[] workers, StudyStatus study)
    {
        async Task RestartAsync(string how, string server)
        {
            await instance.ControlAsync(how, server);
            await instance.ControlAsync("start", server);
        }

        // The study goes on while a worker is frozen, and so do the other faults.
        Task Freeze(ChildProcess worker)
        {
            worker.Freeze();
            _ = Task.Delay(TimeSpan.FromSeconds(2 * LeaseSeconds)).ContinueWith(_ => worker.Thaw(), TaskScheduler.Default);
            return Task.CompletedTask;
        }

        return
        [
            ("kill -9 a worker", victim => Task.Run(workers[victim].Kill)),
            ("stop a worker", victim => Task.Run(workers[victim].Terminate)),
            ("freeze a worker past its lease", victim => Freeze(workers[victim])),
            ("kill and restart the broker", _ => RestartAsync("kill", "broker")),
            ("kill and restart the database", _ => RestartAsync("kill", "database")),
            ("purge the queue", _ => cluster.PurgePacksAsync()),
            ("send every pack again", _ => cluster.DuplicatePacksAsync(study)),
        ];
    }
}
