using System.Text;
using BatchSolver.Storage;
using RabbitMQ.Client;

namespace BatchSolver.Testing;

/// <summary>Real worker processes that have the scripted method, and the means to meddle with their queue.</summary>
internal sealed class ScriptedCluster(TestServers servers, int leaseSeconds) : IAsyncDisposable
{
    private const string Packs = "batchsolver.packs";

    public TestServers Servers => servers;

    /// <summary>Not prepared: the first submission does that, unless workers have.</summary>
    public Store Store { get; } = new(DatabaseAddress.Parse(servers.Database));

    public Script Script { get; } = new(servers.Folder);

    public static async Task<ScriptedCluster> CreateAsync(ServerInstance? on, int leaseSeconds) =>
        new(await TestServers.CreateAsync(on: on), leaseSeconds);

    public ChildProcess StartWorker(int slots = 1) =>
        servers.StartProgram(ChildProcess.Beside("BatchSolver.ScriptedWorker"), $"{slots}", $"{leaseSeconds}");

    public async Task<StudyStatus> SubmitAsync(params string[] problems)
    {
        await Store.PrepareAsync();
        return await Store.SubmitAsync(Script.Study(problems), Script.Catalog);
    }

    /// <summary>Returns how many messages were thrown away.</summary>
    public Task<uint> PurgePacksAsync() => WithChannelAsync(channel => channel.QueuePurgeAsync(Packs));

    public Task<uint> CountPackMessagesAsync() => WithChannelAsync(channel => channel.MessageCountAsync(Packs));

    /// <summary>Sends three more messages for each of the latest packs, be it waiting, leased or long finished.</summary>
    public async Task DuplicatePacksAsync(StudyStatus study)
    {
        long newest = await servers.QueryAsync<long>("SELECT coalesce(max(id), 0) FROM packs");
        await WithChannelAsync(async channel =>
        {
            var properties = new BasicProperties { ContentType = "application/vnd.masstransit+json", Persistent = true };
            for (long pack = Math.Max(1, newest - 50); pack <= newest; pack++)
            {
                string envelope =
                    $$"""{ "messageType": ["urn:message:batchsolver:pack"], "message": { "pack": {{pack}}, "study": "{{study.Id}}" } }""";
                for (int copy = 0; copy < 3; copy++)
                    await channel.BasicPublishAsync(Packs, "", mandatory: true, properties, Encoding.UTF8.GetBytes(envelope));
            }

            return true;
        });
    }

    public async Task<T> WithChannelAsync<T>(Func<IChannel, Task<T>> use)
    {
        await using IConnection connection = await new ConnectionFactory { Uri = new Uri(servers.Broker!) }.CreateConnectionAsync();
        await using IChannel channel =
            await connection.CreateChannelAsync(new CreateChannelOptions(true, publisherConfirmationTrackingEnabled: true));
        return await use(channel);
    }

    public async ValueTask DisposeAsync()
    {
        await Store.DisposeAsync();
        await servers.DisposeAsync();
    }
}
