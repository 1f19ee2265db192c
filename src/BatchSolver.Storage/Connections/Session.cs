using System.Data.Common;
using System.Globalization;
using Microsoft.Data.Sqlite;

namespace BatchSolver.Storage.Connections;

/// <summary>An open connection, with or without a transaction, that runs interpolated statements with parameters.</summary>
internal sealed class Session(DbConnection connection, CancellationToken cancellation) : IAsyncDisposable
{
    public DbConnection Connection => connection;

    public DbTransaction? Transaction { get; set; }

    /// <summary>Whether statements may run without a time limit.</summary>
    public bool Patient { get; set; }

    /// <summary>Whether the connection keeps the plans of <see cref="Frequent"/> statements.</summary>
    public bool KeepsPlans { get; init; }

    /// <summary>A gate that the session holds until it ends.</summary>
    public SemaphoreSlim? Gate { get; init; }

    public async Task<int> ExecuteAsync(FormattableString statement)
    {
        await using DbCommand command = CreateCommand(statement);
        if (KeepsPlans && statement is Frequent) await command.PrepareAsync(cancellation);
        return await command.ExecuteNonQueryAsync(cancellation);
    }

    public async IAsyncEnumerable<T> StreamAsync<T>(FormattableString query, Func<Row, T> read)
    {
        await using DbCommand command = CreateCommand(query);
        if (KeepsPlans && query is Frequent) await command.PrepareAsync(cancellation);
        await using DbDataReader reader = await command.ExecuteReaderAsync(cancellation);
        var row = new Row(reader);
        while (await reader.ReadAsync(cancellation)) yield return read(row.Rewind());
    }

    public async Task<List<T>> ListAsync<T>(FormattableString query, Func<Row, T> read) =>
        await StreamAsync(query, read).ToListAsync(cancellation);

    /// <summary>The first row, or the type's default where there is none.</summary>
    public async Task<T?> FirstAsync<T>(FormattableString query, Func<Row, T> read) => (await ListAsync(query, read)).FirstOrDefault();

    public Task CommitAsync() => Transaction!.CommitAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        try
        {
            // Closing rolls back whatever was not committed.
            await connection.DisposeAsync();
        }
        catch (DbException)
        {
            // The connection was lost, which rolls back too.
        }
        finally
        {
            Gate?.Release();
        }
    }

    private DbCommand CreateCommand(FormattableString statement)
    {
        DbCommand command = connection.CreateCommand();
        command.Transaction = Transaction;
        if (Patient) command.CommandTimeout = 0;
        command.CommandText = Bind(statement, command);
        return command;
    }

    private static string Bind(FormattableString statement, DbCommand command)
    {
        object?[] holes = [.. statement.GetArguments()];
        for (int k = 0; k < holes.Length; k++)
        {
            if (holes[k] is Sql) continue;
            holes[k] = holes[k] is FormattableString part ? Bind(part, command) : AddParameter(holes[k], command);
        }

        return string.Format(CultureInfo.InvariantCulture, statement.Format, holes);
    }

    private static string AddParameter(object? value, DbCommand command)
    {
        DbParameter parameter = command.CreateParameter();
        parameter.Value = value ?? DBNull.Value;
        string placeholder = $"${command.Parameters.Count + 1}";
        if (parameter is SqliteParameter) parameter.ParameterName = placeholder;
        command.Parameters.Add(parameter);
        return placeholder;
    }
}
