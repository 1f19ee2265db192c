using BatchSolver.Storage.Connections;

namespace BatchSolver.Storage.Tests;

public class BulkConnectionTests
{
    [Fact]
    public async Task Bulk_writes_keep_to_one_server_process_and_a_second_at_once_does_not_wait_for_it()
    {
        await using TestStore test = await TestStore.CreateAsync(Engine.Postgres);
        Database database = test.Store.Database;
        int first;
        await using (Session writing = await database.WriteBulkAsync(default))
        {
            first = await ServerProcessAsync(writing);
            await using Session second = await database.WriteBulkAsync(default);
            Assert.NotEqual(first, await ServerProcessAsync(second));
        }

        for (int turn = 0; turn < 3; turn++)
        {
            await using (Session reading = await database.ReadAsync(default)) Assert.NotEqual(first, await ServerProcessAsync(reading));
            await using Session writing = await database.WriteBulkAsync(default);
            Assert.Equal(first, await ServerProcessAsync(writing));
        }
    }

    [Theory]
    [InlineData("Maximum Pool Size=2", 2)]
    [InlineData("Maximum Pool Size=6", 6)]
    [InlineData("Maximum Pool Size=6;Minimum Pool Size=6", 6)]
    public async Task The_pool_size_bounds_all_connections(string settings, int most)
    {
        await using TestStore test = await TestStore.CreateAsync(servers => Task.FromResult($"{servers.Database};{settings}"));
        Database database = test.Store.Database;
        List<Session> open = [await database.WriteBulkAsync(default)];
        while (open.Count < most) open.Add(await database.ReadAsync(default));

        Task<Session> oneMore = database.ReadAsync(default);
        int returned = await ServerProcessAsync(open[^1]);
        await open[^1].DisposeAsync();
        open[^1] = await oneMore;

        Assert.Equal(returned, await ServerProcessAsync(open[^1]));
        foreach (Session session in open) await session.DisposeAsync();
    }

    [Fact]
    public async Task Forgetting_the_connections_includes_the_one_for_bulk_writes()
    {
        await using TestStore test = await TestStore.CreateAsync(Engine.Postgres);
        Database database = test.Store.Database;
        int before;
        await using (Session writing = await database.WriteBulkAsync(default)) before = await ServerProcessAsync(writing);

        database.ForgetConnections();

        await using Session again = await database.WriteBulkAsync(default);
        Assert.NotEqual(before, await ServerProcessAsync(again));
    }

    private static Task<int> ServerProcessAsync(Session session) => session.FirstAsync($"SELECT pg_backend_pid()", row => row.Int32());
}
