using Npgsql;

namespace BatchSolver.Storage.Connections;

/// <summary>
/// Notices a pooler, such as PgBouncer, between this process and PostgreSQL. One may give each transaction to another
/// server process, which knows nothing of what the last one prepared. It gives itself away by greeting the client with
/// a process id of its own making.
/// </summary>
internal sealed class PoolerWatch
{
    private const string ServerProcess = "SELECT pg_backend_pid()";

    private volatile bool _hasSeenPooler;

    public bool HasSeenPooler => _hasSeenPooler;

    public void Inspect(NpgsqlConnection opened)
    {
        using var command = new NpgsqlCommand(ServerProcess, opened);
        Compare(opened, command.ExecuteScalar());
    }

    public async Task InspectAsync(NpgsqlConnection opened)
    {
        await using var command = new NpgsqlCommand(ServerProcess, opened);
        Compare(opened, await command.ExecuteScalarAsync());
    }

    private void Compare(NpgsqlConnection opened, object? serverProcess)
    {
        if (!opened.ProcessID.Equals(serverProcess)) _hasSeenPooler = true;
    }
}
