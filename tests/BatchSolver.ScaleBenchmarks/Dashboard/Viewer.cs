using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>A real <c>serve</c> process, and a client that asks of it what an open page does.</summary>
internal sealed partial class Viewer(ChildProcess server, Uri address) : IDisposable
{
    private readonly HttpClient _client = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = address, Timeout = Wait.Deadline };

    public ChildProcess Server => server;

    public static async Task<Viewer> StartAsync(TestServers servers)
    {
        ChildProcess server = servers.Start("serve", "--urls", "http://127.0.0.1:0");
        await Wait.UntilAsync(() => Address().IsMatch(server.Error));
        return new Viewer(server, new Uri(Address().Match(server.Error).Groups[1].Value));
    }

    /// <summary>Milliseconds to the end of the answer.</summary>
    public async Task<double> TimeAsync(string path)
    {
        long began = Stopwatch.GetTimestamp();
        await _client.GetByteArrayAsync(path);
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }

    public async Task WatchAsync(string path, int seconds, Task end)
    {
        for (string shown = ""; !end.IsCompleted; await Task.WhenAny(end, Task.Delay(TimeSpan.FromSeconds(seconds))))
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { "X-Shown-Version", shown } } };
            using HttpResponseMessage response = await _client.SendAsync(request);
            shown = Version().Match(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync()).Groups[1].Value;
        }
    }

    public void Dispose() => _client.Dispose();

    [GeneratedRegex(@"dashboard is at (\S+)")]
    private static partial Regex Address();

    [GeneratedRegex("data-version=\"([^\"]+)\"")]
    private static partial Regex Version();
}
