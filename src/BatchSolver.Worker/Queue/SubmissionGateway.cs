using System.Text;
using System.Text.Json.Nodes;
using BatchSolver.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;

namespace BatchSolver.Worker;

/// <summary>
/// The worker's part of the public side: it answers submissions, keeps the refused ones, and announces studies that have ended.
/// </summary>
internal sealed class SubmissionGateway(
    Store store, WorkerSettings settings, Membership membership, SubmissionHandler handler, ILogger<SubmissionGateway> log) : BackgroundService
{
    /// <summary>All of a message's headers must fit one frame.</summary>
    private const int LongestReason = 8000;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.5);

    /// <summary>A broker that is short of memory or disk stops confirming.</summary>
    private static readonly TimeSpan PublishDeadline = TimeSpan.FromSeconds(10);

    private readonly Outage _outage = new("broker", log);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await ServeAsync(stoppingToken);
            }
            catch (Exception error) when (Topology.IsOutage(error))
            {
                if (stoppingToken.IsCancellationRequested) return;
                _outage.Note(error);
                await Task.Delay(2 * Interval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task ServeAsync(CancellationToken stopping)
    {
        // The queue is declared even without a database, so that submissions can already wait in it.
        await using IConnection connection = await settings.Broker!.ConnectAsync("submissions", stopping);
        IChannel channel = await Topology.OpenChannelAsync(connection, stopping);
        _outage.End();
        await membership.Joined.WaitAsync(stopping);

        await channel.BasicQosAsync(prefetchSize: 0, prefetchCount: 1, global: false, stopping);
        Inbox inbox = await Inbox.OpenAsync(channel, Topology.Submissions, autoAck: false, stopping);
        while (true)
        {
            if (await inbox.ReceiveAsync(Interval, stopping) is { } delivery) await AnswerAsync(channel, delivery, stopping);
            await membership.TryAsync(() => store.Outbox.AnnounceEndedAsync(study => AnnounceAsync(channel, study, stopping), stopping));
        }
    }

    private async Task AnswerAsync(IChannel channel, Delivery delivery, CancellationToken stopping)
    {
        Reply reply = await handler.HandleAsync(delivery, stopping);
        IReadOnlyBasicProperties sent = delivery.Properties;
        if (reply.Refusal is { } reason)
        {
            // Not all properties: an expiry would let the copy vanish, and the broker refuses another user's id.
            var kept = new BasicProperties
            {
                Persistent = true,
                ContentType = sent.ContentType,
                MessageId = sent.MessageId,
                CorrelationId = sent.CorrelationId,
                ReplyTo = sent.ReplyTo,
                Type = sent.Type,
                Headers = new Dictionary<string, object?>
                {
                    [Topology.ReasonHeader] = Encoding.UTF8.GetBytes(reason[..Math.Min(reason.Length, LongestReason)]),
                },
            };
            await PublishAsync(channel, Topology.Refused, "", kept, delivery.Body, stopping);
        }

        if (!string.IsNullOrEmpty(sent.ReplyTo))
        {
            var properties =
                new BasicProperties { ContentType = Topology.JsonContentType, CorrelationId = sent.CorrelationId, Persistent = true };
            await PublishAsync(channel, "", sent.ReplyTo, properties, Bytes(reply.Document), stopping);
        }

        await channel.BasicAckAsync(delivery.Tag, multiple: false, stopping);
    }

    private async Task AnnounceAsync(IChannel channel, StudyStatus study, CancellationToken stopping)
    {
        string kind = $"study.{study.State.ToText()}";
        var properties = new BasicProperties
        {
            ContentType = Topology.JsonContentType,
            Type = kind,
            CorrelationId = study.Id.ToString(),
            Persistent = true,
        };
        await PublishAsync(channel, Topology.Events, kind, properties, Bytes(study.ToJson()), stopping);
        log.Ended(study.Id, study.State, study.Done, study.Errors);
    }

    private static async Task PublishAsync(
        IChannel channel, string exchange, string routingKey, BasicProperties properties, byte[] body, CancellationToken stopping)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        deadline.CancelAfter(PublishDeadline);
        try
        {
            await channel.BasicPublishAsync(exchange, routingKey, mandatory: false, properties, body, deadline.Token);
        }
        catch (RabbitMQ.Client.Exceptions.PublishException) when (exchange != Topology.Refused)
        {
            // A listener's full queue rejected it. That is the listener's loss, and must not hold up anyone else.
        }
    }

    private static byte[] Bytes(JsonObject document) => Encoding.UTF8.GetBytes(document.ToJsonString());
}
