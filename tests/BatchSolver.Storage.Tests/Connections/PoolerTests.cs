using System.Net;
using System.Net.Sockets;
using BatchSolver.Storage.Connections;
using Npgsql;

namespace BatchSolver.Storage.Tests;

public class PoolerTests
{
    private static readonly Frequent CountPrepared = new($"SELECT count(*) FROM pg_prepared_statements");

    [Fact]
    public async Task A_direct_connection_prepares_a_frequent_statement_once()
    {
        await using TestServers servers = await TestServers.CreateAsync(broker: false);
        await using Store store = await servers.OpenStoreAsync();
        await using Session session = await store.Database.ReadAsync(default);

        for (int use = 0; use < 3; use++) Assert.Equal(1, await session.FirstAsync(CountPrepared, row => row.Int64()));
    }

    [Fact]
    public async Task Behind_a_pooler_that_changes_servers_between_transactions_a_study_ends_and_nothing_is_prepared()
    {
        await using TestStore test = await TestStore.CreateAsync(StartPoolerAsync);

        StudyStatus study = await test.WorkOffAsync(await test.Store.SubmitAsync(TestStudies.Tangent(40)));

        Assert.Equal((StudyState.Finished, 40, 0), (study.State, study.Done, study.Errors));
        await using Session session = await test.Store.Database.ReadAsync(default);
        Assert.Equal(0, await session.FirstAsync(CountPrepared, row => row.Int64()));
    }

    /// <summary>Starts PgBouncer, which forgets a server's state after each transaction, and returns its address.</summary>
    private static async Task<string> StartPoolerAsync(TestServers servers)
    {
        var server = new NpgsqlConnectionStringBuilder(servers.Database);
        int port = FreePort();
        string settings = Path.Combine(servers.Folder, "pgbouncer.ini");
        string password = server.Password is null ? "" : $"password='{server.Password.Replace("'", "''")}'";
        await File.WriteAllTextAsync(settings, $"""
            [databases]
            {server.Database} = host={server.Host} port={server.Port} user={server.Username} {password}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            server_reset_query_always = 1
            {(Environment.IsPrivilegedProcess ? "user = nobody" : "")}
            """);

        // Debian keeps it in a folder that is only on an administrator's path.
        const string DebianProgram = "/usr/sbin/pgbouncer";
        ChildProcess pooler = servers.StartProgram(File.Exists(DebianProgram) ? DebianProgram : "pgbouncer", settings);
        await Wait.UntilAsync(() => pooler.Error.Contains("process up") || pooler.HasExited);
        Assert.False(pooler.HasExited, pooler.Error);
        return $"postgres://{server.Username}@127.0.0.1:{port}/{server.Database}";
    }

    private static int FreePort()
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}
