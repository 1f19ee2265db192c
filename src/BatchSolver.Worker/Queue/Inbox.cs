using System.Globalization;
using System.Text;
using System.Threading.Channels;
using RabbitMQ.Client;

namespace BatchSolver.Worker;

/// <summary>A message from the public side.</summary>
internal sealed record Delivery(ulong Tag, IReadOnlyBasicProperties Properties, byte[] Body)
{
    public string? Header(string name) => Properties.Headers?.TryGetValue(name, out object? value) == true
        ? value is byte[] text ? Encoding.UTF8.GetString(text) : Convert.ToString(value, CultureInfo.InvariantCulture)
        : null;
}

/// <summary>A queue's messages as a stream, which fails when the channel closes or the queue is deleted.</summary>
internal sealed class Inbox(IChannel channel) : AsyncDefaultBasicConsumer(channel)
{
    private readonly Channel<Delivery> _deliveries = System.Threading.Channels.Channel.CreateUnbounded<Delivery>();

    public static async Task<Inbox> OpenAsync(IChannel channel, string queue, bool autoAck, CancellationToken cancellation)
    {
        var inbox = new Inbox(channel);
        await channel.BasicConsumeAsync(queue, autoAck, inbox, cancellation);
        return inbox;
    }

    /// <summary>The next message, or null where none comes in time.</summary>
    /// <exception cref="BrokerException">No more will come.</exception>
    public async Task<Delivery?> ReceiveAsync(TimeSpan patience, CancellationToken cancellation)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        waiting.CancelAfter(patience);
        try
        {
            return await _deliveries.Reader.ReadAsync(waiting.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
        catch (ChannelClosedException)
        {
            throw new BrokerException(ShutdownReason?.ReplyText ?? "the queue was deleted");
        }
    }

    public override Task HandleBasicDeliverAsync(
        string consumerTag,
        ulong deliveryTag,
        bool redelivered,
        string exchange,
        string routingKey,
        IReadOnlyBasicProperties properties,
        ReadOnlyMemory<byte> body,
        CancellationToken cancellationToken = default)
    {
        _deliveries.Writer.TryWrite(new Delivery(deliveryTag, properties, body.ToArray()));
        return Task.CompletedTask;
    }

    protected override Task OnCancelAsync(string[] consumerTags, CancellationToken cancellationToken = default)
    {
        _deliveries.Writer.TryComplete();
        return base.OnCancelAsync(consumerTags, cancellationToken);
    }
}
