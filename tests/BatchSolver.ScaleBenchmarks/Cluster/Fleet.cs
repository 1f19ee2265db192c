using BatchSolver.Storage;
using BatchSolver.Worker;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>Real worker processes with their default settings, on a database and a virtual host of their own.</summary>
internal sealed class Fleet(TestServers servers, Store store, ChildProcess[] workers) : IAsyncDisposable
{
    public TestServers Servers => servers;

    public Store Store => store;

    public IReadOnlyList<ChildProcess> Workers => workers;

    /// <summary>Returns once every worker has worked off some of the given study, and so is up to speed.</summary>
    public static async Task<Fleet> StartAsync(int count, int slots, string firstStudy)
    {
        TestServers servers = await TestServers.CreateAsync();
        servers.Environment["BATCHSOLVER_WARMUP"] = null;
        servers.Environment["BATCHSOLVER_METRICS"] = "0";
        Store store = await servers.OpenStoreAsync();
        var fleet = new Fleet(servers, store, [.. Enumerable.Range(0, count).Select(_ => servers.Start("worker", "--slots", $"{slots}"))]);
        do await fleet.MeasureAsync(firstStudy);
        while (await servers.QueryAsync<long>("SELECT count(DISTINCT worker) FROM results") < count);
        return fleet;
    }

    /// <summary>Runs a second, from the study's submission to its last commit.</summary>
    public static double RateOf(StudyStatus ended) => ended.Errors == 0 && ended.Done == ended.Total
        ? ended.Total / (ended.Finished!.Value - ended.Submitted).TotalSeconds
        : throw new InvalidOperationException($"{ended.Name} ended with {ended.Done} results and {ended.Errors} errors.");

    public async Task<double> MeasureAsync(string study) => RateOf(await store.EndOfAsync(await SubmitAsync(study)));

    /// <summary>Through the queue, as <c>submit</c> does.</summary>
    public async Task<StudyStatus> SubmitAsync(string study)
    {
        await using QueueClient queue = await QueueClient.ConnectAsync(BrokerAddress.Parse(servers.Broker)!, default);
        await queue.SendStudyAsync(TestStudies.Parse(study).Definition, afterProblems: false, traceParent: null, default);
        return (await queue.ReceiveAsync(Wait.Deadline, default))?.Study
            ?? throw new InvalidOperationException("No worker accepted the study.");
    }

    public async ValueTask DisposeAsync()
    {
        await store.DisposeAsync();
        await servers.DisposeAsync();
    }
}
