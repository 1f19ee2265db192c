using System.Text.Json.Nodes;
using BatchSolver.Storage;

namespace BatchSolver.Worker.Tests;

/// <summary><c>run</c> with no server, in a folder of its own.</summary>
public sealed class RunCommandTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("batchsolver-test-").FullName;
    private readonly List<ChildProcess> _processes = [];
    private readonly Dictionary<string, string?> _environment = new()
    {
        ["BATCHSOLVER_DATABASE"] = null,
        ["BATCHSOLVER_BROKER"] = null,
        ["BATCHSOLVER_WARMUP"] = "off",
        ["BATCHSOLVER_LEASE"] = "3600",
    };

    public void Dispose()
    {
        _processes.ForEach(process => process.Dispose());
        Directory.Delete(_folder, recursive: true);
    }

    [Fact]
    public async Task It_prints_a_table_writes_the_report_and_the_runs_and_a_second_time_makes_a_new_study()
    {
        Write("study.yaml", $"{{ name: ../a b, methods: [modified, accelerated], repeats: 2, problems: [{Planted.Seeds(1, 5)}] }}");
        _environment["BATCHSOLVER_WARMUP"] = null;
        ChildProcess first = Start("run", "study.yaml", "--runs", "runs.csv");

        Assert.Matches(
            @"method +solved +iterations +updates +time +time/iteration\nmodified +5/5 .*\naccelerated +5/5 ", await first.SucceedAsync());
        Assert.Equal(21, File.ReadLines(Path.Combine(_folder, "runs.csv")).Count());
        Assert.Contains($"Report: {Directory.GetFiles(_folder, "a-b-*.html").Single()}", first.Error);

        _environment["BATCHSOLVER_WARMUP"] = "off";
        JsonNode second = JsonNode.Parse(await Start("run", "study.yaml", "--json", "--no-report").SucceedAsync())!;
        Assert.Equal(("finished", 20, 5), ((string)second["state"]!, (int)second["done"]!, (int)second["methods"]![1]!["solved"]!));
        Assert.Equal(2, JsonNode.Parse(await Start("status", "--json").SucceedAsync())!.AsArray().Count);
    }

    [Fact]
    public async Task It_resumes_after_a_signal_and_after_a_kill_without_redoing_finished_runs()
    {
        Write("study.yaml", $"{{ methods: accelerated, problems: [{Planted.Seeds(1, 20_000)}] }}");
        await using Store store = await Store.OpenAsync(DatabaseAddress.Parse(Path.Combine(_folder, DatabaseAddress.DefaultFile)));
        async Task<StudyStatus?> StudyAsync() => (await store.Studies.ListAsync()).SingleOrDefault();
        List<(int Process, long Done)> lives = [];
        foreach (bool kill in (bool[])[false, true])
        {
            long before = (await StudyAsync())?.Done ?? 0;
            ChildProcess run = Start("run", "study.yaml", "--slots", "1");
            await Wait.UntilAsync(async () => (await StudyAsync())?.Done > before);
            (kill ? (Action)run.Kill : run.Terminate)();

            Assert.Equal(kill ? 137 : 1, (await run.ExitAsync()).ExitCode);
            if (!kill) Assert.Equal(StudyState.Paused, (await StudyAsync())!.State);
            lives.Add((run.Id, (await StudyAsync())!.Done - before));
        }

        ChildProcess last = Start("run", "study.yaml", "--no-report");
        await last.SucceedAsync();

        StudyStatus study = (await StudyAsync())!;
        Assert.Contains("resumes with", last.Error);
        await store.AssertEndsRightAsync(study);
        List<Studies.Results.RunRecord> runs = await (await store.ReadResultsAsync(study.Id)).ReadRunsAsync().ToListAsync();
        Assert.All(lives, life =>
            Assert.Equal(life.Done, runs.Count(run => run.Worker!.Name.EndsWith($":{life.Process}", StringComparison.Ordinal))));
    }

    [Fact]
    public async Task Two_at_once_in_one_folder_each_solve_their_own_study()
    {
        Write("study.yaml", $"{{ methods: accelerated, problems: [{Planted.Seeds(1, 300)}] }}");
        Write("appsettings.json", """{ "BatchSolver": { "Database": "data/shared.db", "Slots": 3 } }""");

        string[] outputs =
            await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Start("run", "study.yaml", "--json", "--fresh").SucceedAsync()));

        await using Store store = await Store.OpenAsync(DatabaseAddress.Parse(Path.Combine(_folder, "data", "shared.db")), create: false);
        foreach ((string output, ChildProcess process) in outputs.Zip(_processes))
        {
            StoredResults results = await store.ReadResultsAsync((Guid)JsonNode.Parse(output)!["id"]!);
            Studies.Results.WorkerFacts worker = await results.ReadRunsAsync().Select(run => run.Worker!).Distinct().SingleAsync();
            Assert.Equal(($"{Environment.MachineName}:{process.Id}", 3), (worker.Name, worker.Slots));
        }
    }

    [Theory]
    [InlineData(0, "3 runs", "study.yaml", "--dry-run")]
    [InlineData(2, "missing.yaml", "missing.yaml")]
    [InlineData(2, "runs.xls", "study.yaml", "--runs", "runs.xls")]
    [InlineData(2, "no folder", "study.yaml", "--report", "nowhere/report.html")]
    [InlineData(2, "--slots must be", "study.yaml", "--slots", "0")]
    [InlineData(2, "postgres://", "study.yaml", "--database", "mysql://localhost/studies")]
    public async Task A_dry_run_or_a_mistake_starts_nothing(int exitCode, string said, params string[] arguments)
    {
        Write("study.yaml", TestStudies.Tangent(3));

        ChildProcess run = await Start(["run", .. arguments]).ExitAsync();

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(said, run.Output + run.Error);
        Assert.Single(Directory.GetFileSystemEntries(_folder));
    }

    private void Write(string file, string text) => File.WriteAllText(Path.Combine(_folder, file), text);

    private ChildProcess Start(params string[] arguments)
    {
        _processes.Add(new ChildProcess(ChildProcess.Beside("batchsolver"), arguments, _environment, _folder));
        return _processes[^1];
    }
}
