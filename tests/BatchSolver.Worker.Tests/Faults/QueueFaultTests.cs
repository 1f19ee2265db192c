using BatchSolver.Storage;

namespace BatchSolver.Worker.Tests;

/// <summary>Messages that vanish or multiply. The lease is an hour, so nothing here is mended by its running out.</summary>
public class QueueFaultTests
{
    [Fact]
    public async Task Purged_and_duplicated_messages_cost_no_run_and_repeat_none()
    {
        await using ScriptedCluster cluster = await ScriptedCluster.CreateAsync(on: null, leaseSeconds: 3600);
        cluster.StartWorker();
        StudyStatus study =
            await cluster.SubmitAsync(Script.Problem("hold-1"), Planted.Seeds(1, 200), Script.Problem("hold-2"), Planted.Seeds(201, 400));
        await Wait.UntilAsync(async () => cluster.Script.Starts("hold-1").Length == 1 && await cluster.CountPackMessagesAsync() > 0);

        Assert.NotEqual(0u, await cluster.PurgePacksAsync());
        cluster.Script.Release("hold-1");
        await Wait.UntilAsync(() => cluster.Script.Starts("hold-2").Length == 1);

        // The second worker gets the copies of the pack that the first is solving.
        await cluster.DuplicatePacksAsync(study);
        cluster.StartWorker();
        await Wait.UntilAsync(
            async () => (await cluster.Store.LookAsync(study)).Done == study.Total - 1 && await cluster.CountPackMessagesAsync() == 0);
        cluster.Script.Release("hold-2");

        await cluster.AssertEndsRightAsync(study);
        Assert.Single(cluster.Script.Starts("hold-2"));
        Assert.Equal(1, await cluster.Servers.QueryAsync<int>("SELECT max(attempts) FROM runs"));

        // Had the copies not been understood, they would have been set aside in one of these.
        foreach (string aside in (string[])["batchsolver.packs_skipped", "batchsolver.packs_error"])
        {
            await Assert.ThrowsAsync<RabbitMQ.Client.Exceptions.OperationInterruptedException>(
                () => cluster.WithChannelAsync(channel => channel.MessageCountAsync(aside)));
        }
    }
}
