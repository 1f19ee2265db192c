using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Schema;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage;

/// <summary>The workers, past and present. They join and leave without asking anyone.</summary>
public sealed class WorkerRegistry
{
    private readonly Database _database;

    internal WorkerRegistry(Database database) => _database = database;

    internal static Sql FactColumns { get; } = new("name, machine, processor, runtime, version, slots, cores");

    /// <summary>The workers seen in the last day, the newest first.</summary>
    public async Task<IReadOnlyList<WorkerStatus>> ListAsync(CancellationToken cancellation = default)
    {
        await using Session session = await _database.ReadAsync(cancellation);
        return await session.ListAsync(
            $"""
            SELECT id, {FactColumns}, CASE WHEN stopped_at IS NOT NULL THEN 'Stopped' WHEN {IsAlive(_database)} THEN 'Alive'
            ELSE 'Lost' END,
                   busy_slots, done, runs_per_second, started_at, seen_at
            FROM workers WHERE seen_at > {_database.FromNow(-TimeSpan.FromDays(1))} ORDER BY id DESC
            """,
            row => new WorkerStatus(
                row.Int32(), ReadFacts(row), Enum.Parse<WorkerState>(
                    row.Text()), row.Int32(), row.Int64(), row.Double(), row.Time(), row.Time()));
    }

    /// <summary>The slots of the live workers that take any study.</summary>
    public async Task<long> CountSharedSlotsAsync(CancellationToken cancellation = default)
    {
        await using Session session = await _database.ReadAsync(cancellation);
        return await session.FirstAsync(
            $"SELECT coalesce(sum(slots), 0) FROM workers WHERE NOT dedicated AND {IsAlive(_database)}", row => row.Int64());
    }

    internal static Sql IsAlive(Database database) => new($"workers.stopped_at IS NULL AND workers.alive_until > {database.Now}");

    internal static WorkerFacts ReadFacts(Row row) =>
        new(row.Text(), row.Text(), row.Text(), row.Text(), row.Text(), row.Int32(), row.Int32());

    /// <summary>Registers this store's process, once however often it is called, and returns the worker's id.</summary>
    internal async Task<int> JoinAsync(WorkerFacts facts, bool dedicated, TimeSpan term, CancellationToken cancellation)
    {
        await using Session session = await _database.WriteAsync(cancellation);
        int id = await session.FirstAsync(
            $"""
            INSERT INTO workers (session, {FactColumns}, dedicated, busy_slots, done, runs_per_second, started_at, seen_at, alive_until)
            VALUES ({_database.SessionId}, {facts.Name}, {facts.Machine}, {facts.Processor}, {facts.Runtime}, {facts.Version}, {facts.Slots},
                    {facts.Cores}, {dedicated}, 0, 0, 0, {_database.Now}, {_database.Now}, {_database.FromNow(term)})
            ON CONFLICT (session) DO UPDATE SET alive_until = excluded.alive_until, stopped_at = NULL
            RETURNING id
            """,
            row => row.Int32());
        await session.CommitAsync();
        return id;
    }

    /// <exception cref="StoreException">A newer release has upgraded the database since the worker started.</exception>
    internal async Task ReportAsync(
        int worker, int busySlots, long done, double runsPerSecond, TimeSpan term, CancellationToken cancellation)
    {
        await using Session session = await _database.WriteAsync(cancellation);
        await SchemaUpgrade.RefuseNewerAsync(_database, session);
        await session.ExecuteAsync($"""
            UPDATE workers
            SET busy_slots = {busySlots}, done = {done}, runs_per_second = {runsPerSecond},
                seen_at = {_database.Now}, alive_until = {_database.FromNow(term)}
            WHERE id = {worker}
            """);
        await session.CommitAsync();
    }

    /// <summary>Signs off. A study that the worker owned and did not finish is paused, and waits to be resumed.</summary>
    internal async Task LeaveAsync(int worker, long done, CancellationToken cancellation)
    {
        await using Session session = await _database.ControlAsync(cancellation);

        // Packs that it still holds were claimed in its last moment, or their reply was lost; none has been started.
        await session.ExecuteAsync($"""
            UPDATE packs SET state = 'ready', worker = NULL
            WHERE (state = 'leased' AND worker = {worker})
               OR (state = 'queued' AND study IN (SELECT number FROM studies WHERE owner = {worker}))
            """);
        await session.ExecuteAsync($"""
            UPDATE studies SET owner = NULL, state = CASE WHEN state IN ('queued', 'running') THEN 'paused' ELSE state END
            WHERE owner = {worker}
            """);
        await session.ExecuteAsync($"""
            UPDATE workers SET stopped_at = {_database.Now}, seen_at = {_database.Now}, busy_slots = 0, runs_per_second = 0, done = {done}
            WHERE id = {worker}
            """);
        await session.CommitAsync();
    }
}
