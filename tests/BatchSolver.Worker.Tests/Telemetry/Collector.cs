using System.Collections.Concurrent;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace BatchSolver.Worker.Tests.Telemetry;

internal sealed record ReceivedSpan(string Name, string Trace, string Id, string Parent);

/// <summary>Receives OTLP over HTTP on loopback, as a collector would.</summary>
internal sealed class Collector : IAsyncDisposable
{
    // Field numbers of OTLP's trace messages.
    private const int ResourceSpans = 1, ScopeSpans = 2, SpanList = 2, TraceId = 1, SpanId = 2, ParentSpanId = 4, Name = 5;

    private readonly ConcurrentQueue<(string Path, ByteString Body)> _requests = new();
    private readonly WebApplication _server;

    private Collector()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _server = builder.Build();
        _server.Run(async (HttpContext context) =>
            _requests.Enqueue((context.Request.Path, await ByteString.FromStreamAsync(context.Request.Body))));
    }

    public string Url => _server.Urls.Single();

    public ReceivedSpan[] Spans =>
    [
        .. from request in _requests
           where request.Path == "/v1/traces"
           from resource in Fields(request.Body, ResourceSpans)
           from scope in Fields(resource, ScopeSpans)
           from span in Fields(scope, SpanList)
           select new ReceivedSpan(
               Fields(span, Name).Single().ToStringUtf8(), Hex(span, TraceId), Hex(span, SpanId), Hex(span, ParentSpanId)),
    ];

    public static async Task<Collector> StartAsync()
    {
        var collector = new Collector();
        await collector._server.StartAsync();
        return collector;
    }

    public bool Received(string path, string text) =>
        _requests.Any(request => request.Path == path && request.Body.ToStringUtf8().Contains(text, StringComparison.Ordinal));

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private static string Hex(ByteString message, int number) =>
        string.Concat(Fields(message, number).Select(bytes => Convert.ToHexString(bytes.Span)));

    private static IEnumerable<ByteString> Fields(ByteString message, int number)
    {
        using CodedInputStream input = message.CreateCodedInput();
        for (uint tag; (tag = input.ReadTag()) != 0;)
        {
            if (WireFormat.GetTagFieldNumber(tag) == number) yield return input.ReadBytes();
            else input.SkipLastField();
        }
    }
}
