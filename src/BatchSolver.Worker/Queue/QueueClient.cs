using System.Text;
using System.Text.Json;
using BatchSolver.Storage;
using BatchSolver.Studies.Definition;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace BatchSolver.Worker;

/// <summary>A worker's answer: where the study stands, or why it was refused or is unknown.</summary>
public sealed record QueueReply(StudyStatus? Study, string? Reason);

/// <summary>
/// Submits and follows studies through the broker alone. Every method throws a <see cref="BrokerException"/> when it is lost.
/// </summary>
public sealed class QueueClient : IAsyncDisposable
{
    /// <summary>A broker that is short of memory or disk stops confirming.</summary>
    private static readonly TimeSpan PublishDeadline = TimeSpan.FromMinutes(1);

    /// <summary>A quorum queue that another client is still creating rejects messages. Ours do no harm when they arrive twice.</summary>
    private static readonly double[] SecondsBeforeResending = [0.1, 0.4, 1.5, 4];

    private readonly BrokerAddress _broker;
    private readonly IConnection _connection;
    private readonly IChannel _channel;
    private readonly string _replyQueue;
    private readonly Inbox _replies;

    private QueueClient(BrokerAddress broker, IConnection connection, IChannel channel, string replyQueue, Inbox replies) =>
        (_broker, _connection, _channel, _replyQueue, _replies) = (broker, connection, channel, replyQueue, replies);

    public static async Task<QueueClient> ConnectAsync(BrokerAddress broker, CancellationToken cancellation)
    {
        IConnection connection = await broker.ConnectAsync("submit", cancellation);
        try
        {
            IChannel channel = await Topology.OpenChannelAsync(connection, cancellation);
            string replyQueue = await channel.QueueDeclareAsync(cancellationToken: cancellation);
            return new QueueClient(
                broker, connection, channel, replyQueue, await Inbox.OpenAsync(channel, replyQueue, autoAck: true, cancellation));
        }
        catch (Exception error) when (Topology.IsOutage(error) && !cancellation.IsCancellationRequested)
        {
            await connection.DisposeAsync();
            throw Lost(broker, error);
        }
    }

    /// <summary>Whether any worker takes submissions just now.</summary>
    public Task<bool> HasWorkersAsync(CancellationToken cancellation) =>
        GuardAsync(async () => await _channel.ConsumerCountAsync(Topology.Submissions, cancellation) > 0, cancellation);

    /// <summary>Sends a problem file ahead of its study, in parts that no broker finds too large.</summary>
    public async Task SendProblemAsync(ProblemContent problem, CancellationToken cancellation)
    {
        ReadOnlyMemory<byte>[] parts = [.. ProblemStore.Split(problem.ReadBytes())];
        foreach ((int part, ReadOnlyMemory<byte> bytes) in parts.Index())
        {
            var headers = new Dictionary<string, object?>
            {
                [Topology.HashHeader] = problem.Hash,
                [Topology.PartHeader] = part,
                [Topology.PartsHeader] = parts.Length,
            };
            await PublishAsync(
                new BasicProperties { Type = Topology.ProblemPartType, Persistent = true, Headers = headers }, bytes, cancellation);
        }
    }

    /// <summary>Returns once the broker has the study safe. A worker's reply follows when there is one.</summary>
    public Task SendStudyAsync(StudyDefinition study, bool afterProblems, string? traceParent, CancellationToken cancellation)
    {
        Dictionary<string, object?> headers = [];
        if (afterProblems) headers[Topology.AfterPartsHeader] = true;
        if (traceParent is not null) headers[Topology.TraceParentHeader] = traceParent;
        var properties =
            new BasicProperties { ContentType = Topology.JsonContentType, Persistent = true, ReplyTo = _replyQueue, Headers = headers };
        return PublishAsync(properties, Encoding.UTF8.GetBytes(study.ToJson()), cancellation);
    }

    /// <summary>Asks where a study stands. A worker's reply follows when there is one.</summary>
    public Task AskStatusAsync(Guid study, CancellationToken cancellation) => PublishAsync(
        new BasicProperties { Type = Topology.StatusQueryType, ReplyTo = _replyQueue },
        Encoding.UTF8.GetBytes(study.ToString()),
        cancellation);

    /// <summary>The next reply, or null where none comes in time.</summary>
    public async Task<QueueReply?> ReceiveAsync(TimeSpan patience, CancellationToken cancellation)
    {
        if (await GuardAsync(() => _replies.ReceiveAsync(patience, cancellation), cancellation) is not { } delivery) return null;
        using var reply = JsonDocument.Parse(delivery.Body);
        return reply.RootElement.GetProperty("accepted").GetBoolean()
            ? new QueueReply(StatusDocument.Parse(reply.RootElement), null)
            : new QueueReply(null, reply.RootElement.GetProperty("reason").GetString());
    }

    public ValueTask DisposeAsync() => _connection.DisposeAsync();

    private static BrokerException Lost(BrokerAddress broker, Exception cause) => new(
        cause switch
        {
            OperationCanceledException => $"the broker {broker} does not confirm messages",
            PublishException => $"the broker {broker} rejects messages for {Topology.Submissions}",
            _ => $"lost the broker {broker}: {cause.Message}",
        },
        cause);

    private Task<bool> PublishAsync(BasicProperties properties, ReadOnlyMemory<byte> body, CancellationToken cancellation) => GuardAsync(
        async () =>
        {
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            deadline.CancelAfter(PublishDeadline);
            for (int rejections = 0; ; rejections++)
            {
                try
                {
                    await _channel.BasicPublishAsync(Topology.Submissions, "", mandatory: true, properties, body, deadline.Token);
                    return true;
                }
                catch (PublishException) when (rejections < SecondsBeforeResending.Length)
                {
                    await Task.Delay(TimeSpan.FromSeconds(SecondsBeforeResending[rejections]), deadline.Token);
                }
            }
        },
        cancellation);

    private async Task<T> GuardAsync<T>(Func<Task<T>> talk, CancellationToken cancellation)
    {
        try
        {
            return await talk();
        }
        catch (Exception error) when (Topology.IsOutage(error) && !cancellation.IsCancellationRequested)
        {
            throw Lost(_broker, error);
        }
    }
}
