using System.Data.Common;
using System.Net.Sockets;
using System.Security.Cryptography;
using BatchSolver.Storage.Faults;
using BatchSolver.Storage.Schema;

namespace BatchSolver.Storage.Connections;

/// <summary>All that differs between PostgreSQL and SQLite. The job protocol is written once, over this.</summary>
internal abstract class Database(DatabaseAddress address) : IAsyncDisposable
{
    public DatabaseAddress Address => address;

    /// <summary>Names this process's connections, so that others can end them if it freezes.</summary>
    public Guid SessionId { get; } = Guid.NewGuid();

    /// <summary>The database's clock. Workers' clocks are never compared.</summary>
    public abstract Sql Now { get; }

    /// <summary>Ends a SELECT that locks its rows and passes over those that others hold.</summary>
    public abstract Sql SkipLocked { get; }

    /// <summary>Ends a SELECT whose rows others may change but not delete.</summary>
    public abstract Sql KeepRows { get; }

    /// <summary>
    /// Selected in a transaction, this lets it commit without waiting for the disk. A crash may then undo it.
    /// </summary>
    public abstract Sql SkipDiskWait { get; }

    /// <summary>Whether its views can read <see cref="Results.PackedColumns"/>.</summary>
    public virtual bool UnpacksColumns => false;

    /// <inheritdoc cref="Session.KeepsPlans"/>
    protected virtual bool KeepsPlans => false;

    public static Database At(DatabaseAddress address) =>
        address.File is null ? new PostgresDatabase(address) : new SqliteDatabase(address);

    public abstract Sql FromNow(TimeSpan offset);

    public abstract StudyContext CreateContext();

    /// <summary>The context type to which this database's migrations belong.</summary>
    public abstract Type ContextType { get; }

    /// <summary>A connection without a transaction.</summary>
    public async Task<Session> ReadAsync(CancellationToken cancellation) =>
        new(await ConnectAsync(cancellation), cancellation) { KeepsPlans = KeepsPlans };

    /// <summary>A transaction that only reads, sees one moment throughout, and holds up no writer.</summary>
    public abstract Task<Session> SnapshotAsync(CancellationToken cancellation);

    /// <summary>A transaction, which is rolled back unless committed.</summary>
    public abstract Task<Session> WriteAsync(CancellationToken cancellation);

    /// <summary>As <see cref="WriteAsync"/>, for one that adds many rows.</summary>
    public virtual Task<Session> WriteBulkAsync(CancellationToken cancellation) => WriteAsync(cancellation);

    /// <summary>A transaction that excludes dispatch, migration and other control of studies, and may take long.</summary>
    public abstract Task<Session> ControlAsync(CancellationToken cancellation);

    /// <summary>As <see cref="ControlAsync"/>, but null where that would have to wait for another process.</summary>
    public abstract Task<Session?> TryControlAsync(CancellationToken cancellation);

    public abstract Task CreateIfMissingAsync(CancellationToken cancellation);

    public abstract Task<bool> HasTableAsync(Session session, string table);

    /// <summary>Whether the server started so recently that workers have had no chance to renew their leases.</summary>
    public abstract Task<bool> StartedWithinAsync(Session session, TimeSpan span);

    /// <summary>Rolls back the open transactions of workers that stopped answering, whose locks would block everyone.</summary>
    public abstract Task EvictLostWorkersAsync(Session session);

    /// <summary>The fastest way to add rows within the session's transaction.</summary>
    public abstract IRowWriter BeginRows(Session session, string table, string columns);

    /// <summary>Closes the idle connections. Each keeps the settings and the server that it began with.</summary>
    public abstract void ForgetConnections();

    public abstract ValueTask DisposeAsync();

    protected abstract Task<DbConnection> OpenAsync(CancellationToken cancellation);

    protected Task<DbConnection> ConnectAsync(CancellationToken cancellation) => ConnectAsync(() => OpenAsync(cancellation));

    protected async Task<DbConnection> ConnectAsync(Func<Task<DbConnection>> open)
    {
        try
        {
            return await open();
        }
        catch (Exception error)
            when (error is DbException or IOException or SocketException or TimeoutException or UnauthorizedAccessException
                or CryptographicException)
        {
            throw Unreachable(error);
        }
    }

    public StoreException Unreachable(Exception error) =>
        new(StoreFault.Unreachable, $"cannot open the database {Address}: {error.Why()}", error);
}
