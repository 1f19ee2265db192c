using System.Data.Common;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Storage.Schema;

namespace BatchSolver.Storage;

/// <summary>The database of studies, in PostgreSQL or SQLite. One instance serves a whole process, from any thread.</summary>
public sealed class Store : IAsyncDisposable, IDisposable
{
    /// <summary>Connects to nothing yet: call <see cref="PrepareAsync"/> before anything else.</summary>
    public Store(DatabaseAddress address)
    {
        Database = Database.At(address);
        Problems = new ProblemStore(Database);
        Intake = new StudyIntake(Database, Problems);
        Studies = new StudyQueries(Database);
        Control = new StudyControl(Database);
        Workers = new WorkerRegistry(Database);
        Outbox = new Outbox(Database);
        Leases = new Leases(Database);
        Commits = new Commits(Database);
    }

    public DatabaseAddress Address => Database.Address;

    public ProblemStore Problems { get; }

    public StudyIntake Intake { get; }

    public StudyQueries Studies { get; }

    public StudyControl Control { get; }

    public WorkerRegistry Workers { get; }

    internal Database Database { get; }

    internal Outbox Outbox { get; }

    internal Leases Leases { get; }

    internal Commits Commits { get; }

    /// <summary>A store that is ready for use.</summary>
    /// <exception cref="StoreException">The database cannot be reached, or belongs to a newer release.</exception>
    public static async Task<Store> OpenAsync(DatabaseAddress address, bool create = true, CancellationToken cancellation = default)
    {
        var store = new Store(address);
        try
        {
            await store.PrepareAsync(create, cancellation);
            return store;
        }
        catch
        {
            await store.DisposeAsync();
            throw;
        }
    }

    /// <summary>Whether a failure is the database's, or the way to it, so that the same call may succeed later.</summary>
    public static bool IsOutage(Exception error) => error switch
    {
        StoreException refusal => refusal.Fault == StoreFault.Unreachable,

        // Bad data, a broken constraint and a value beyond the server's limits would fail in the same way for ever.
        Microsoft.Data.Sqlite.SqliteException file =>
            file.SqliteErrorCode is not (SQLitePCL.raw.SQLITE_TOOBIG or SQLitePCL.raw.SQLITE_CONSTRAINT),
        DbException server => server.SqlState?[..2] is not ("22" or "23" or "54"),
        _ => error is IOException or TimeoutException,
    };

    /// <summary>Creates the database where asked to, and brings its schema up to date. Any number of processes may do so at once.</summary>
    /// <exception cref="StoreException">The database cannot be reached, or belongs to a newer release.</exception>
    public async Task PrepareAsync(bool create = true, CancellationToken cancellation = default)
    {
        if (create) await Database.CreateIfMissingAsync(cancellation);
        try
        {
            await SchemaUpgrade.ApplyAsync(Database, cancellation);
        }
        catch (DbException error)
        {
            throw Database.Unreachable(error);
        }
    }

    /// <summary>The results of a study, as far as it has come.</summary>
    /// <exception cref="StoreException">There is no such study.</exception>
    public async Task<StoredResults> ReadResultsAsync(Guid study, CancellationToken cancellation = default) =>
        new(this, await Studies.GetAsync(study, cancellation), await Studies.GetDefinitionAsync(study, cancellation));

    public ValueTask DisposeAsync() => Database.DisposeAsync();

    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    internal StudyContext CreateContext() => Database.CreateContext();
}
