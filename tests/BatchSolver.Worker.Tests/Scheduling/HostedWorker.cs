using BatchSolver.Storage;
using Microsoft.Extensions.Hosting;

namespace BatchSolver.Worker.Tests;

/// <summary>A worker inside the test's process, with the scripted method, on a database of its own.</summary>
internal sealed class HostedWorker(TestServers servers, Store store, IHost host, Script script) : IAsyncDisposable
{
    public TestServers Servers => servers;

    public Store Store => store;

    public Script Script => script;

    public IHost Host => host;

    public static async Task<HostedWorker> StartAsync(int slots, bool broker = false, long memoryBytes = 1L << 40)
    {
        TestServers servers = await TestServers.CreateAsync(broker);
        Store store = await servers.OpenStoreAsync();
        var script = new Script(servers.Folder);
        HostApplicationBuilder builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.AddWorker(store, new WorkerSettings
        {
            Broker = BrokerAddress.Parse(servers.Broker),
            Slots = slots,
            MemoryBytes = memoryBytes,
            Lease = TimeSpan.FromHours(1),
            WarmUp = false,
            Catalog = script.Catalog,
        });
        IHost host = builder.Build();
        await host.StartAsync();
        return new HostedWorker(servers, store, host, script);
    }

    public Task<StudyStatus> SubmitAsync(params string[] problems) => SubmitAsync(priority: 0, problems);

    public Task<StudyStatus> SubmitAsync(int priority, params string[] problems) =>
        store.SubmitAsync(Script.Study(problems, priority), script.Catalog);

    public Task StartOfAsync(string problem) => Wait.UntilAsync(() => script.Starts(problem).Length > 0, $"{problem} to start");

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
        await store.DisposeAsync();
        await servers.DisposeAsync();
    }
}
