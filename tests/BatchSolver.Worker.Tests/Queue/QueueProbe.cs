using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace BatchSolver.Worker.Tests;

internal static class QueueProbe
{
    /// <summary>A queue that nobody has declared yet has none.</summary>
    public static async Task<uint> CountConsumersAsync(this TestServers servers, string queue)
    {
        await using IConnection connection = await BrokerAddress.Parse(servers.Broker)!.ConnectAsync("test", default);
        try
        {
            return await (await connection.CreateChannelAsync()).ConsumerCountAsync(queue);
        }
        catch (OperationInterruptedException)
        {
            return 0;
        }
    }
}
