using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Studies.Definition;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage.Tests;

public enum Engine
{
    Sqlite,
    Postgres,
}

/// <summary>An empty store with a test in the part of its workers, one step of the protocol at a time.</summary>
internal sealed class TestStore(Store store, TestServers servers) : IAsyncDisposable
{
    public static readonly TimeSpan Term = TimeSpan.FromHours(1);

    public static TheoryData<Engine> Engines => [Engine.Sqlite, Engine.Postgres];

    public Store Store => store;

    public int Worker { get; private set; }

    /// <summary>Changes each result before it is committed.</summary>
    public Func<RunRecord, RunRecord> Revise { get; set; } = run => run;

    public static Task<TestStore> CreateAsync(Engine engine) => CreateAsync(servers =>
        Task.FromResult(engine == Engine.Postgres ? servers.Database : Path.Combine(servers.Folder, "studies.db")));

    public static async Task<TestStore> CreateAsync(Func<TestServers, Task<string>> addressOn)
    {
        TestServers servers = await TestServers.CreateAsync(broker: false);
        var address = DatabaseAddress.Parse(await addressOn(servers));
        var created = new TestStore(await Store.OpenAsync(address), servers);
        created.Worker = await created.JoinAsync("first");
        return created;
    }

    public async Task<int> JoinAsync(string name)
    {
        await using var process = new Store(store.Address);
        return await process.Workers.JoinAsync(
            new WorkerFacts(name, "machine", "processor", "runtime", "1.2.3", 1, 2), dedicated: false, Term, default);
    }

    /// <summary>Fills the window, and claims the oldest queued pack as a consumer would. Null where there is none.</summary>
    public async Task<Lease?> ClaimNextAsync(int? worker = null)
    {
        await store.Outbox.FillWindowAsync(owner: null, default);
        long? pack = (await QueryAsync("SELECT min(id) FROM packs WHERE state = 'queued'", row => row.Int64OrNull())).Single();
        return pack is null ? null : await store.Leases.ClaimAsync(pack.Value, worker ?? Worker, Term, default);
    }

    public async Task<CommitOutcome> CommitAsync(Checkpoint checkpoint, int? worker = null) =>
        (await store.Commits.ApplyAsync(worker ?? Worker, [checkpoint], Term, default)).Single();

    /// <summary>Really solves the first runs of a lease.</summary>
    public async Task<Checkpoint> SolveAsync(Lease lease, long? count = null, long keep = 0, double runSeconds = 0.001)
    {
        StoredResults study = await store.ReadResultsAsync((await store.Studies.FindDefinitionAsync(lease.Study, default))!.Value.Id);
        List<RunOutcome> results = [];
        long covered = count ?? lease.Runs.Count;
        for (long number = lease.Runs.First; number < lease.Runs.First + covered; number++)
        {
            if (!lease.TakenOver.Contains(number))
                results.Add(await SolveAsync(study, study.Plan.Run(number), lease.Attempts + 1));
        }

        return new Checkpoint(lease, lease.Runs, results, keep, runSeconds) { Passed = covered - results.Count };
    }

    public async Task<StudyStatus> WorkOffAsync(StudyStatus study)
    {
        while (await ClaimNextAsync() is { } lease) await CommitAsync(await SolveAsync(lease));
        return await store.Studies.GetAsync(study.Id);
    }

    public async Task<StoredResults> FinishAsync(string document) =>
        await store.ReadResultsAsync((await WorkOffAsync(await store.SubmitAsync(document))).Id);

    /// <summary>Lets every lease run out and be taken back.</summary>
    public async Task<long> LoseLeasesAsync()
    {
        await ExecuteAsync($"UPDATE packs SET lease_until = {store.Database.FromNow(-Term)} WHERE state = 'leased'");
        return await store.Leases.ReclaimExpiredAsync(TimeSpan.Zero, default);
    }

    public async Task<List<T>> QueryAsync<T>(string sql, Func<Row, T> read)
    {
        await using Session session = await store.Database.ReadAsync(default);
        return await session.ListAsync($"{new Sql(sql)}", read);
    }

    public async Task<long> CountAsync(string from) => (await QueryAsync($"SELECT count(*) FROM {from}", row => row.Int64())).Single();

    public async Task ExecuteAsync(string sql)
    {
        await using Session session = await store.Database.ReadAsync(default);
        await session.ExecuteAsync($"{new Sql(sql)}");
    }

    public async ValueTask DisposeAsync()
    {
        await store.DisposeAsync();
        await servers.DisposeAsync();
    }

    private async Task<RunOutcome> SolveAsync(StoredResults study, PlannedRun run, int attempt)
    {
        PlannedProblem planned = study.Plan.Problem(run.Problem);
        LinearProgram problem = await study.ReadProblemAsync(run.Problem);

        // One of our methods stands in for an outside solver.
        bool isOurs = MethodCatalog.BuiltIn.Methods.Any(method => method.Name == MethodCatalog.Split(run.Method).Name);
        SolveResult result = Solver.Solve(problem, isOurs ? run.Method : "simplex", study.Definition.SolveOptions);
        var record = new RunRecord
        {
            Number = run.Index,
            Problem =
                new ProblemFacts(planned.Index, planned.Label, planned.Family, problem.RowCount, problem.ColumnCount, problem.NonzeroCount),
            Method = run.Method,
            Repeat = run.Repeat,
            Status = result.Status,
            Objective = result.Objective,
            Verified = result.Verified,
            Iterations = result.Iterations,
            Work = result.Work,
            Seconds = result.Seconds,
            Totals = TraceTotals.Of(result.Trace!),
            SolverVersion = result.SolverVersion,
            Attempts = attempt,
        };
        return new RunOutcome(Revise(record)).WithArrays(result.Trace, result.Answer, new ArrayArena());
    }
}
