using System.Net.Security;
using MassTransit;

namespace BatchSolver.Worker;

/// <summary>
/// Says that a pack waits for a slot. It carries only ids: what the pack holds, and whether it still counts, is in the database.
/// </summary>
[MessageUrn("batchsolver:pack")]
public sealed record PackQueued(long Pack, Guid Study, string? TraceParent);

/// <summary>The queue of packs, on RabbitMQ or in memory.</summary>
internal static class PackTransport
{
    /// <summary>A short delay between messages costs little, while a prefetched one is out of other workers' reach.</summary>
    private const int MostPrefetched = 8;

    public static Uri Address { get; } = new($"exchange:{Topology.Packs}");

    public static void Configure(IBusRegistrationConfigurator bus, WorkerSettings settings)
    {
        bus.DisableUsageTelemetry();
        bus.AddConsumer<PackConsumer>();
        if (settings.Broker is { } broker) bus.UsingRabbitMq((context, rabbit) => ConfigureRabbit(context, rabbit, broker, settings));
        else bus.UsingInMemory((context, memory) => memory.ReceiveEndpoint(Topology.Packs, queue => Consume(context, queue, settings)));
    }

    private static void ConfigureRabbit(
        IBusRegistrationContext context, IRabbitMqBusFactoryConfigurator rabbit, BrokerAddress broker, WorkerSettings settings)
    {
        rabbit.Host(broker.Host, (ushort)broker.Port, broker.VirtualHost, "batchsolver packs", host =>
        {
            host.Username(broker.User);
            host.Password(broker.Password);
            host.Heartbeat(BrokerAddress.Heartbeat);
            host.RequestedConnectionTimeout(BrokerAddress.ConnectTimeout);
            if (!broker.UsesTls) return;
            host.UseSsl(tls =>
            {
                tls.ServerName = broker.Host;
                tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors | SslPolicyErrors.RemoteCertificateNameMismatch);
            });
        });
        rabbit.ReceiveEndpoint(Topology.Packs, queue =>
        {
            queue.SetQuorumQueue();
            queue.SetQueueArgument(Topology.DeliveryLimitArgument, Topology.DeliveryLimit);
            queue.BindDeadLetterQueue(Topology.DeadPacks, Topology.DeadPacks, dead => dead.SetQuorumQueue());
            Consume(context, queue, settings);
        });
    }

    private static void Consume(IBusRegistrationContext context, IReceiveEndpointConfigurator queue, WorkerSettings settings)
    {
        queue.ConfigureConsumeTopology = false;
        queue.PublishFaults = false;
        queue.ConcurrentMessageLimit = queue.PrefetchCount = Math.Min(settings.Slots, MostPrefetched);
        queue.ConfigureConsumer<PackConsumer>(context);
    }
}
