// The product's worker with one more method, whose solves hang, throw or kill the process on cue. Arguments: slots, lease in seconds.
using System.Globalization;
using BatchSolver.Storage;
using BatchSolver.Testing;
using BatchSolver.Worker;
using Microsoft.Extensions.Hosting;

HostApplicationBuilder builder =
    Host.CreateApplicationBuilder(new HostApplicationBuilderSettings { Args = ["hostBuilder:reloadConfigOnChange=false"] });
await using var store = new Store(DatabaseAddress.Parse(builder.Configuration["BATCHSOLVER_DATABASE"]));
builder.AddMonitoring().AddWorker(store, new WorkerSettings
{
    Broker = BrokerAddress.Parse(builder.Configuration["BATCHSOLVER_BROKER"]),
    Slots = int.Parse(args[0], CultureInfo.InvariantCulture),
    Lease = TimeSpan.FromSeconds(int.Parse(args[1], CultureInfo.InvariantCulture)),
    WarmUp = false,
    Catalog = new Script(Environment.CurrentDirectory).Catalog,
});
await builder.Build().RunAsync();
