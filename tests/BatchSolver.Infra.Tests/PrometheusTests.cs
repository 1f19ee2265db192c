using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BatchSolver.Storage;

namespace BatchSolver.Infra.Tests;

public class PrometheusTests
{
    private const string Alerts = "infra/prometheus/alerts.yml";

    [Fact]
    public async Task The_configuration_is_valid_and_every_alert_is_tested_and_documented()
    {
        await Checkout.RunAsync("promtool", "check", "config", "infra/prometheus/prometheus.yml");
        await Checkout.RunAsync("promtool", "test", "rules", "infra/prometheus/alerts.test.yml");

        string[] alerts = Names(Checkout.Read(Alerts), @"BatchSolver\w+");
        Assert.NotEmpty(alerts);
        Assert.Equal(alerts, Names(Checkout.Read("infra/prometheus/alerts.test.yml"), @"BatchSolver\w+(?=\n\s+exp_alerts:\n)"));
        Assert.Equal(alerts, Names(Checkout.Read("docs/deployment.md"), @"BatchSolver[A-Z]\w+"));
    }

    [Fact]
    public async Task Every_dashboard_query_finds_data_from_a_real_worker()
    {
        await using TestServers servers = await TestServers.CreateAsync();
        MonitoredProcess worker = await MonitoredProcess.StartAsync(servers, "worker", "--slots", "1");
        await using Store store = await servers.OpenStoreAsync();
        async Task WorkAsync() => await store.EndOfAsync(await store.SubmitAsync(TestStudies.Tangent(5, methods: "accelerated simplex")));

        // A rate needs a series that has grown between two scrapes.
        await WorkAsync();
        Uri prometheus = await StartPrometheusAsync(servers, worker.Monitoring);
        await Wait.UntilAsync(() => HasDataAsync(prometheus, "sum(batchsolver_runs_total) == 10"));
        await WorkAsync();
        await Wait.UntilAsync(() => HasDataAsync(prometheus, "sum(batchsolver_runs_total) == 20"));

        string[] queries = DashboardQueries();
        Assert.NotEmpty(queries);
        await Assert.AllAsync(queries, async query => Assert.True(await HasDataAsync(prometheus, query)));
        await Assert.AllAsync(
            Names(Checkout.Read(Alerts), @"batchsolver_\w+"), async metric => Assert.True(await HasDataAsync(prometheus, metric)));

        string exposed = await MonitoredProcess.Http.GetStringAsync(new Uri(worker.Monitoring, "metrics"));
        Assert.Equal(Names(exposed, @"(?<=# TYPE )batchsolver_\w+"), Names(Checkout.Read("docs/deployment.md"), @"(?<=`)batchsolver_\w+"));
    }

    private static string[] Names(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match => match.Value).Distinct().Order()];

    private static string[] DashboardQueries() =>
    [
        .. from file in Directory.GetFiles(Checkout.PathOf("infra/grafana/dashboards"), "*.json")
           let dashboard = JsonNode.Parse(File.ReadAllText(file))!
           from query in PanelQueries(dashboard).Concat(VariableQueries(dashboard))
           select query.Replace("$__rate_interval", "10m", StringComparison.Ordinal)
               .Replace("$method", "accelerated", StringComparison.Ordinal),
    ];

    private static IEnumerable<string> PanelQueries(JsonNode dashboard) =>
        dashboard["panels"]!.AsArray().SelectMany(panel => panel!["targets"]!.AsArray()).Select(target => target!["expr"]!.ToString());

    // label_values is Grafana's own function.
    private static IEnumerable<string> VariableQueries(JsonNode dashboard) => dashboard["templating"]!["list"]!.AsArray()
        .Where(variable => variable!["type"]!.ToString() == "query")
        .Select(variable => Regex.Replace(variable!["query"]!.ToString(), @"^label_values\((\w+), (\w+)\)$", """$1{$2!=""}"""));

    private static async Task<Uri> StartPrometheusAsync(TestServers servers, Uri target)
    {
        await File.WriteAllTextAsync(Path.Combine(servers.Folder, "prometheus.yml"), $$"""
            global: { scrape_interval: 1s }
            scrape_configs:
              - { job_name: batchsolver, static_configs: [{ targets: ["{{target.Authority}}"] }] }
            """);
        ChildProcess prometheus = servers.StartProgram(
            "prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=prometheus", "--web.listen-address=127.0.0.1:0");
        await MonitoredProcess.AnnouncedAsync(prometheus, "Server is ready");
        return new Uri($"http://{await MonitoredProcess.AnnouncedAsync(prometheus, @"Listening on"".* address=(\S+)")}");
    }

    private static async Task<bool> HasDataAsync(Uri prometheus, string query)
    {
        string reply = await MonitoredProcess.Http.GetStringAsync(new Uri(prometheus, $"api/v1/query?query={Uri.EscapeDataString(query)}"));
        return JsonNode.Parse(reply)!["data"]!["result"]!.AsArray()
            .Select(series => series!["value"]![1]!.ToString())
            .Any(text => double.TryParse(text, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value));
    }
}
