using RabbitMQ.Client;

namespace BatchSolver.Worker;

/// <summary>
/// The names on the broker. Packs are MassTransit's messages. The public side, which any AMQP client may use with any properties
/// or none, goes through the plain client, so that nothing is expected of a message but its bytes.
/// </summary>
internal static class Topology
{
    public const string Packs = "batchsolver.packs";
    public const string DeadPacks = "batchsolver.packs.dead";
    public const string Submissions = "batchsolver.submissions";
    public const string Refused = "batchsolver.refused";
    public const string Events = "batchsolver.events";

    /// <summary>The AMQP <c>type</c> of a message that carries a piece of a problem file. Every type but these two is a study.</summary>
    public const string ProblemPartType = "batchsolver.problem-part";

    /// <summary>The AMQP <c>type</c> of a message that asks for a study's status.</summary>
    public const string StatusQueryType = "batchsolver.status";

    public const string HashHeader = "hash";
    public const string PartHeader = "part";
    public const string PartsHeader = "parts";
    public const string ReasonHeader = "reason";
    public const string TraceParentHeader = "traceparent";

    /// <summary>Marks a study whose problems were sent just ahead of it, and may still be in other workers' hands.</summary>
    public const string AfterPartsHeader = "after-parts";

    public const string JsonContentType = "application/json";

    /// <summary>A message that has come back this often is dead-lettered.</summary>
    public const int DeliveryLimit = 20;

    public const string DeliveryLimitArgument = "x-delivery-limit";

    /// <summary>
    /// A channel whose publishes are confirmed, with the public side declared, so that workers and clients may start in any order.
    /// </summary>
    public static async Task<IChannel> OpenChannelAsync(IConnection connection, CancellationToken cancellation)
    {
        var confirmed = new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true);
        IChannel channel = await connection.CreateChannelAsync(confirmed, cancellation);
        await channel.ExchangeDeclareAsync(Events, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        await DeclareAsync(channel, Refused, [], cancellation);
        await DeclareAsync(
            channel, Submissions, new() { ["x-dead-letter-exchange"] = Refused, [DeliveryLimitArgument] = DeliveryLimit }, cancellation);
        return channel;
    }

    /// <summary>Whether a failure is the broker's, or the way to it.</summary>
    public static bool IsOutage(Exception error) =>
        error is IOException or TimeoutException or ObjectDisposedException or OperationCanceledException
            or RabbitMQ.Client.Exceptions.RabbitMQClientException or System.Net.Sockets.SocketException;

    private static async Task DeclareAsync(
        IChannel channel, string name, Dictionary<string, object?> arguments, CancellationToken cancellation)
    {
        arguments["x-queue-type"] = "quorum";
        await channel.QueueDeclareAsync(
            name, durable: true, exclusive: false, autoDelete: false, arguments, cancellationToken: cancellation);
        await channel.ExchangeDeclareAsync(name, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        await channel.QueueBindAsync(name, name, routingKey: "", cancellationToken: cancellation);
    }
}
