using System.CommandLine;
using System.Net;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Worker;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Exporter;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>What it costs to watch a run: a full trace, its span and its metrics, with the real exporters listening, against none.</summary>
internal static class TracingCommand
{
    private const int Seeds = 30, WarmUpRounds = 100;
    private const double MostOverhead = 0.05;

    public static Command Create()
    {
        var problem = new Option<string>("--problem")
        {
            Description = "A generator with its settings.",
            DefaultValueFactory = _ => "tangent:variables=32,constraints=320",
        };
        var method = new Option<string>("--method")
        {
            Description = "One of our methods.",
            DefaultValueFactory = _ => Solver.DefaultMethod,
        };
        var rounds = new Option<int>("--rounds")
        {
            Description = "Turns that each side gets at every seed.",
            DefaultValueFactory = _ => 300,
        };
        var command = new Command("tracing", "The cost of a full trace with OpenTelemetry listening. Needs no server.")
        {
            problem,
            method,
            rounds,
        };
        command.SetAction((parsed, _) => RunAsync(
            ProblemRecipe.Parse(parsed.GetValue(problem)!),
            MethodCatalog.BuiltIn.Parse(parsed.GetValue(method)!),
            Math.Max(1, parsed.GetValue(rounds))));
        return command;
    }

    private static async Task<int> RunAsync(ProblemRecipe recipe, MethodVariant method, int rounds)
    {
        using var collector = new CountingCollector();
        using IHost host = BuildHost(collector);
        await host.StartAsync();
        LinearProgram[] problems = [.. Enumerable.Range(1, Seeds).Select(seed => recipe.WithSeed(seed).Generate())];
        var race = new WatchedRuns(problems, method, host.Services.GetRequiredService<WorkerMetrics>());

        race.Measure(WarmUpRounds);
        WatchingCost cost = race.Measure(rounds);
        await host.StopAsync();
        if (collector.Requests == 0) throw new InvalidOperationException("Nothing was exported, so nobody listened.");

        Console.WriteLine($"{method} on {recipe.Family} {recipe.Size.Columns} x {recipe.Size.Rows}, microseconds a run:");
        Console.WriteLine($"  the solve, on its own clock     {1e6 * cost.Solve,8:F2}");
        Console.WriteLine($"    added by a full trace         {1e6 * cost.TraceOnClock,8:F2}");
        Console.WriteLine($"  the whole run, verified         {1e6 * cost.Run,8:F2}");
        Console.WriteLine($"    added by a full trace         {1e6 * cost.Trace,8:F2}");
        Console.WriteLine($"    added by its span and metrics {1e6 * cost.Telemetry,8:F2}");
        (double toSolve, double toRun) = (cost.TraceOnClock / cost.Solve, (cost.Trace + cost.Telemetry) / cost.Run);
        var verdicts = new Verdicts();
        verdicts.Check(toSolve <= MostOverhead, $"Watching adds {toSolve:P1} to the reported time", $"at most {MostOverhead:P0}");
        verdicts.Check(toRun <= MostOverhead, $"Watching adds {toRun:P1} to the whole run", $"at most {MostOverhead:P0}");
        return verdicts.ExitCode;
    }

    private static IHost BuildHost(CountingCollector collector)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = "http://127.0.0.1:0",
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            ["OTEL_LOGS_EXPORTER"] = "none",
            ["BATCHSOLVER_METRICS"] = "0",
        });
        builder.Services.ConfigureAll<OtlpExporterOptions>(
            options => options.HttpClientFactory = () => new HttpClient(collector, disposeHandler: false));
        builder.AddMonitoring();
        builder.Logging.SetMinimumLevel(LogLevel.Warning);
        return builder.Build();
    }

    /// <summary>Stands in for the network, so that everything is encoded and nothing is sent.</summary>
    private sealed class CountingCollector : HttpMessageHandler
    {
        private int _requests;

        public int Requests => _requests;

        protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Interlocked.Increment(ref _requests);
            return new HttpResponseMessage(HttpStatusCode.OK);
        }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            Task.FromResult(Send(request, cancellationToken));
    }
}
