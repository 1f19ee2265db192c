using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BatchSolver.Web.Tests;

/// <summary>The real executable.</summary>
public sealed partial class ServeTests
{
    private static readonly string[] Serve = ["serve", "--urls", "http://127.0.0.1:0"];

    [Fact]
    public async Task With_nothing_configured_it_finishes_a_study_and_stops_cleanly()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("batchsolver-serve-");
        Dictionary<string, string?> bare = new()
        {
            ["BATCHSOLVER_DATABASE"] = null,
            ["BATCHSOLVER_BROKER"] = null,
            ["BATCHSOLVER_METRICS"] = "off",
            ["BATCHSOLVER_WARMUP"] = "off"
        };
        ChildProcess Start(params string[] arguments) => new(ChildProcess.Beside("batchsolver"), arguments, bare, folder.FullName);
        using ChildProcess server = Start(Serve);
        using HttpClient client = await ClientOfAsync(server);

        string id = await FinishAsync(client);
        using ChildProcess status = Start("status", id, "--json"), second = Start("serve", "--urls", client.BaseAddress!.ToString());

        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(await status.SucceedAsync()), await client.GetAsync($"/api/studies/{id}").JsonAsync()));
        Assert.Contains("Plotly", await client.GetStringAsync("/assets/charts.js"), StringComparison.Ordinal);
        Assert.Equal(1, (await second.ExitAsync()).ExitCode);
        Assert.Contains("choose another address with --urls", second.Error, StringComparison.Ordinal);
        server.Terminate();
        Assert.Equal("", await server.SucceedAsync());
        folder.Delete(recursive: true);
    }

    [Fact]
    public async Task With_a_broker_it_shows_the_work_of_the_cluster_and_does_none()
    {
        await using TestServers servers = await TestServers.CreateAsync();
        ChildProcess worker = servers.Start("worker", "--slots", "1");
        using HttpClient client = await ClientOfAsync(servers.Start(Serve));

        string id = await FinishAsync(client);

        string name = (string)Assert.Single((await client.GetAsync("/api/workers").JsonAsync())["workers"]!.AsArray())!["name"]!;
        Assert.EndsWith($":{worker.Id}", name, StringComparison.Ordinal);
        foreach (string page in (string[])["/workers", $"/studies/{id}/runs/2"])
            Assert.Contains(name, await client.GetStringAsync(page), StringComparison.Ordinal);
    }

    private static async Task<HttpClient> ClientOfAsync(ChildProcess server)
    {
        await Wait.UntilAsync(() => server.HasExited || Address().IsMatch(server.Error));
        Assert.False(server.HasExited, server.Error);
        return Site.ClientOf(Address().Match(server.Error).Groups[1].Value);
    }

    private static async Task<string> FinishAsync(HttpClient client)
    {
        using var study = new StringContent(TestStudies.Tangent(3), Encoding.UTF8, "application/json");
        string id = (string)(await client.PostAsync("/api/studies", study).JsonAsync(HttpStatusCode.Created))["id"]!;
        await client.EndOfAsync($"/studies/{id}");
        return id;
    }

    [GeneratedRegex(@"dashboard is at (\S+)")]
    private static partial Regex Address();
}
