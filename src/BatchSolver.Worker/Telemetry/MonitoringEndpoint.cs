using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;

namespace BatchSolver.Worker;

/// <summary>Serves <c>/metrics</c>, <c>/health/live</c> and <c>/health/ready</c> on a port of their own.</summary>
internal sealed partial class MonitoringEndpoint(MonitoringAddress address, IServiceProvider host, ILogger<MonitoringEndpoint> logger)
    : IHostedService, IAsyncDisposable, IDisposable
{
    private static readonly TimeSpan ReadinessDeadline = TimeSpan.FromSeconds(4);

    private WebApplication? _server;

    /// <summary>The address that was taken, once started.</summary>
    public Uri? Url { get; private set; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        MeterProvider meters = host.GetRequiredService<MeterProvider>();
        host.GetRequiredService<WorkerMetrics>().PublishZeros();

        Socket socket = BindFirstFree();
        Url = new Uri($"http://{socket.LocalEndPoint}/");
        _server = CreateServer(socket);
        _server.MapPrometheusScrapingEndpoint("/metrics", meters, configureBranchedPipeline: null, optionsName: null);
        _server.MapGet("/health/live", context => context.Response.WriteAsync("live\n"));
        _server.MapGet("/health/ready", AnswerReadinessAsync);
        await _server.StartAsync(cancellationToken);
        LogListening(Url);
    }

    public Task StopAsync(CancellationToken cancellationToken) => _server?.StopAsync(cancellationToken) ?? Task.CompletedTask;

    public ValueTask DisposeAsync() => _server?.DisposeAsync() ?? ValueTask.CompletedTask;

    public void Dispose() => (_server as IDisposable)?.Dispose();

    private static WebApplication CreateServer(Socket socket)
    {
        // An empty builder reads no configuration, so the dashboard's --urls and ASPNETCORE_URLS do not reach this server.
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(socket.LocalEndPoint!));
        builder.Services.Configure<SocketTransportOptions>(options => options.CreateBoundListenSocket = _ => socket);
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, LeaveSignalsAlone>();
        return builder.Build();
    }

    private Socket BindFirstFree()
    {
        foreach (IPEndPoint candidate in address.Candidates)
        {
            var socket = new Socket(candidate.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(candidate);

                // Two processes can both bind a port that neither listens on yet.
                socket.Listen();
                return socket;
            }
            catch (SocketException failure)
            {
                socket.Dispose();
                if (address.Port is null && failure.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
                    continue;
                const string Advice = "set BATCHSOLVER_METRICS to another address, or to off";
                throw new IOException($"cannot serve metrics on {candidate}: {failure.Message}; {Advice}", failure);
            }
        }

        throw new IOException($"cannot serve metrics: {address.Host} has no free port");
    }

    private async Task AnswerReadinessAsync(HttpContext context)
    {
        List<string> obstacles = await FindObstaclesAsync(context.RequestAborted);
        context.Response.StatusCode = obstacles.Count == 0 ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        await context.Response.WriteAsync(obstacles.Count == 0 ? "ready\n" : $"not ready: {string.Join(", ", obstacles)}\n");
    }

    // Only the checks' names are told: their messages can hold addresses of the database and the broker.
    private async Task<List<string>> FindObstaclesAsync(CancellationToken aborted)
    {
        IHostApplicationLifetime lifetime = host.GetRequiredService<IHostApplicationLifetime>();
        if (lifetime.ApplicationStopping.IsCancellationRequested) return ["stopping"];
        if (!lifetime.ApplicationStarted.IsCancellationRequested) return ["starting"];

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        deadline.CancelAfter(ReadinessDeadline);
        try
        {
            HealthReport report = await host.GetRequiredService<HealthCheckService>()
                .CheckHealthAsync(check => check.Tags.Contains(TelemetrySetup.ReadyTag), deadline.Token);
            return [.. report.Entries.Where(entry => entry.Value.Status != HealthStatus.Healthy).Select(entry => entry.Key)];
        }
        catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
        {
            return ["a check took too long"];
        }
    }

    [LoggerMessage(LogLevel.Information, "Metrics and health are at {Url}")]
    private partial void LogListening(Uri url);

    /// <summary>SIGTERM and Ctrl+C belong to the outer host, which stops this server in its turn.</summary>
    private sealed class LeaveSignalsAlone : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
