using System.Text.Json;

namespace BatchSolver.Worker.Tests.Telemetry;

public class ExportTests
{
    private const int Runs = 12;

    [Fact]
    public async Task One_trace_goes_from_submission_through_the_queue_and_the_solve_to_the_commit()
    {
        await using Collector collector = await Collector.StartAsync();
        await using TestServers servers = await CreateServersAsync(collector, broker: true);
        servers.Environment["BATCHSOLVER_LOG_FORMAT"] = null;
        ChildProcess worker = servers.Start("worker", "--slots", "2");

        // A submitter that has the database would store the study itself if the worker were not up yet.
        servers.Environment["BATCHSOLVER_DATABASE"] = null;
        await servers.RunAsync("submit", "study.json", "--wait");
        worker.Terminate();
        Assert.Empty(await worker.SucceedAsync());

        AssertOneTrace(collector.Spans, "submit accept dispatch claim");
        Assert.True(collector.Received("/v1/metrics", "batchsolver.iteration.duration"));
        string[] logs = worker.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(logs);
        Assert.All(logs, line => Assert.True(collector.Received("/v1/logs", JsonElement.Parse(line).GetProperty("Message").GetString()!)));
    }

    [Fact]
    public async Task A_study_run_in_one_process_is_traced_too()
    {
        await using Collector collector = await Collector.StartAsync();
        await using TestServers servers = await CreateServersAsync(collector, broker: false);
        servers.Environment["OTEL_METRICS_EXPORTER"] = "none";

        await servers.RunAsync("run", "study.json");

        AssertOneTrace(collector.Spans, "accept dispatch claim");
        Assert.False(collector.Received("/v1/metrics", ""));
    }

    private static async Task<TestServers> CreateServersAsync(Collector collector, bool broker)
    {
        TestServers servers = await TestServers.CreateAsync(broker);
        servers.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url;
        servers.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        servers.Environment["no_proxy"] = "127.0.0.1";
        await File.WriteAllTextAsync(Path.Combine(servers.Folder, "study.json"), TestStudies.Tangent(Runs));
        return servers;
    }

    private static void AssertOneTrace(ReceivedSpan[] spans, string ancestors)
    {
        Dictionary<string, ReceivedSpan> byId = spans.ToDictionary(span => span.Id);
        string Lineage(ReceivedSpan span) =>
            span.Parent.Length == 0
                ? span.Name
                : $"{(byId.TryGetValue(span.Parent, out ReceivedSpan? parent) ? Lineage(parent) : "(lost)")} {span.Name}";

        Assert.Single(spans.DistinctBy(span => span.Trace));
        Assert.Equal(Enumerable.Repeat($"{ancestors} solve", Runs), spans.Where(span => span.Name == "solve").Select(Lineage));
        Assert.Equal([$"{ancestors} commit"], spans.Where(span => span.Name == "commit").Select(Lineage).Distinct());
    }
}
