using System.CommandLine;
using System.Diagnostics;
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

    private static readonly SolveOptions Untraced = new(), Traced = new() { Trace = Methods.TraceLevel.Full };

    public static Command Create()
    {
        var problem = new Option<string>("--problem") { Description = "A generator with its settings.", DefaultValueFactory = _ => "tangent:variables=32,constraints=320" };
        var method = new Option<string>("--method") { Description = "One of our methods.", DefaultValueFactory = _ => Solver.DefaultMethod };
        var rounds = new Option<int>("--rounds") { Description = "Turns that each side gets at every seed.", DefaultValueFactory = _ => 300 };
        var command = new Command("tracing", "The cost of a full trace with OpenTelemetry listening. Needs no server.") { problem, method, rounds };
        command.SetAction((parsed, _) => RunAsync(
            ProblemRecipe.Parse(parsed.GetValue(problem)!), MethodCatalog.BuiltIn.Parse(parsed.GetValue(method)!), Math.Max(1, parsed.GetValue(rounds))));
        return command;
    }

    private static async Task<int> RunAsync(ProblemRecipe recipe, MethodVariant method, int rounds)
    {
        using var collector = new CountingCollector();
        using IHost host = BuildHost(collector);
        await host.StartAsync();
        WorkerMetrics metrics = host.Services.GetRequiredService<WorkerMetrics>();
        LinearProgram[] problems = [.. Enumerable.Range(1, Seeds).Select(seed => recipe.WithSeed(seed).Generate())];
        Side[] sides =
        [
            new("unwatched", problem => Solver.SolveWith(problem, method, Untraced)),
            new("full trace", problem => Solver.SolveWith(problem, method, Traced)),
            new("full trace and OpenTelemetry", problem => Watch(problem, method, metrics)),
        ];

        Measure(sides, problems, WarmUpRounds);
        (double Run, double Solve)[] medians = Measure(sides, problems, rounds);
        await host.StopAsync();

        Console.WriteLine($"{method} on {recipe.Family} {recipe.Size.Columns} x {recipe.Size.Rows}, median microseconds; {collector.Requests} exports");
        foreach (((string name, _), (double run, double solve)) in sides.Zip(medians))
            Console.WriteLine($"{name,-30} solve {1e6 * solve,8:F1}   whole run, with verification {1e6 * run,8:F1}");

        // All that is added, on the solver's clock or off it, is set against the bare solve without its verification.
        double overhead = (medians[^1].Run - medians[0].Run) / medians[0].Solve;
        var verdicts = new Verdicts();
        verdicts.Check(overhead <= MostOverhead, $"Watching adds {overhead:P1} of the solve's time", $"at most {MostOverhead:P0}");
        return verdicts.ExitCode;
    }

    // The calls that a slot makes for one run.
    private static SolveResult Watch(LinearProgram problem, MethodVariant method, WorkerMetrics metrics)
    {
        using Activity span = Spans.Solve(default, 1, problem.Name, method.Canonical, 1) ?? throw new InvalidOperationException("Nobody listens.");
        SolveResult result = Solver.SolveWith(problem, method, Traced);
        metrics.Solved(method.Canonical, result);
        Spans.Ended(span, result);
        return result;
    }

    // Each seed's median, averaged over the seeds: a single run is too short to be interrupted often.
    private static (double Run, double Solve)[] Measure(Side[] sides, LinearProgram[] problems, int rounds)
    {
        List<(int Seed, double Run, double Solve)>[] samples = [.. sides.Select(_ => new List<(int, double, double)>())];
        for (int turn = 0; turn < rounds * sides.Length; turn++)
        {
            for (int seed = 0; seed < problems.Length; seed++)
            {
                int side = (turn + seed) % sides.Length;
                long began = Stopwatch.GetTimestamp();
                double solving = sides[side].Run(problems[seed]).Seconds;
                samples[side].Add((seed, (Stopwatch.GetTimestamp() - began) / (double)Stopwatch.Frequency, solving));
            }
        }

        double Median(IEnumerable<double> times) => times.Order().ElementAt(rounds / 2);
        return
        [
            .. samples.Select(side => (
                side.GroupBy(sample => sample.Seed, sample => sample.Run).Average(Median),
                side.GroupBy(sample => sample.Seed, sample => sample.Solve).Average(Median))),
        ];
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
        builder.Services.ConfigureAll<OtlpExporterOptions>(options => options.HttpClientFactory = () => new HttpClient(collector, disposeHandler: false));
        builder.AddMonitoring();
        builder.Logging.SetMinimumLevel(LogLevel.Warning);
        return builder.Build();
    }

    private sealed record Side(string Name, Func<LinearProgram, SolveResult> Run);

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
