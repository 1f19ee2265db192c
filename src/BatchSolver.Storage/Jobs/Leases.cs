using BatchSolver.Storage.Connections;

namespace BatchSolver.Storage.Jobs;

/// <summary>
/// Claims, renews and takes back leases. Every transaction of the protocol locks packs before studies, and a transaction that locks
/// several studies holds the control lock, so none waits for another in a circle.
/// </summary>
internal sealed class Leases(Database database)
{
    /// <summary>Null where the pack has been claimed or withdrawn: a message can be a duplicate, or stale.</summary>
    public async Task<Lease?> ClaimAsync(long pack, int worker, TimeSpan term, CancellationToken cancellation)
    {
        await using Session session = await database.WriteAsync(cancellation);
        Lease? lease = await session.FirstAsync(
            $"""
            UPDATE packs
            SET state = 'leased', worker = {worker}, lease_until = {database.FromNow(term)},
                started_at = CASE WHEN losses <> {Lease.LossesAllowed - 1} THEN {database.Now} END
            WHERE id = {pack} AND state = 'queued'
            RETURNING {PackRows.LeaseColumns}
            """,
            PackRows.ReadLease);
        if (lease is null) return null;

        await session.ExecuteAsync($"""
            UPDATE studies
            SET state = 'running', started_at = coalesce(started_at, {database.Now}), resumed_at = {database.Now}, resumed_done = done
            WHERE number = {lease.Study} AND (state = 'queued' OR (state = 'running' AND resumed_at IS NULL))
            """);
        await session.CommitAsync();
        return lease;
    }

    /// <summary>Records that a run's last attempt now has the worker to itself. Only after this can a loss be its fault.</summary>
    public async Task MarkStartedAsync(long pack, CancellationToken cancellation)
    {
        await using Session session = await database.WriteAsync(cancellation);
        await session.ExecuteAsync($"UPDATE packs SET started_at = {database.Now} WHERE id = {pack}");
        await session.CommitAsync();
    }

    /// <summary>
    /// Extends the leases, and returns those that the worker still holds with the state of their studies.
    /// A lease that has run out but that nobody has taken back is as good as any.
    /// </summary>
    public async Task<Dictionary<long, StudyState>> RenewAsync(
        int worker, IReadOnlyCollection<long> packs, TimeSpan term, CancellationToken cancellation)
    {
        if (packs.Count == 0) return [];
        Sql held = new($"packs.id IN ({Sql.List(packs)}) AND packs.state = 'leased' AND packs.worker = {worker}");
        await using Session session = await database.WriteAsync(cancellation);

        // A row that is locked is being committed, which renews it too.
        await session.ExecuteAsync($"""
            UPDATE packs SET lease_until = {database.FromNow(term)} WHERE id IN (SELECT id FROM packs WHERE {held} {database.SkipLocked})
            """);
        List<(long, StudyState)> states = await session.ListAsync(
            $"SELECT packs.id, studies.state FROM packs JOIN studies ON studies.number = packs.study WHERE {held}",
            row => (row.Int64(), StudyStates.Parse(row.Text())));
        await session.CommitAsync();
        return states.ToDictionary();
    }

    /// <summary>Makes the runs of expired leases ready again, and returns how many they are.</summary>
    public async Task<long> ReclaimExpiredAsync(TimeSpan term, CancellationToken cancellation)
    {
        Sql expired = new($"state = 'leased' AND lease_until < {database.Now}");
        await using (Session reading = await database.ReadAsync(cancellation))
        {
            if (await database.StartedWithinAsync(reading, term)) return 0;
            await database.EvictLostWorkersAsync(reading);
            if (!await reading.FirstAsync($"SELECT true FROM packs WHERE {expired} LIMIT 1", row => row.Boolean())) return 0;
        }

        await using Session session = await database.WriteAsync(cancellation);
        long runs = await ReclaimAsync(session, new Sql($"id IN (SELECT id FROM packs WHERE {expired} {database.SkipLocked})"));
        await session.CommitAsync();
        return runs;
    }

    /// <summary>Takes back the leased packs that meet a condition, as lost with their worker.</summary>
    public async Task<long> ReclaimAsync(Session session, Sql condition)
    {
        var lost = await session.ListAsync(
            $"DELETE FROM packs WHERE state = 'leased' AND {condition} RETURNING {PackRows.LeaseColumns}, worker, started_at IS NOT NULL",
            row => (Lease: PackRows.ReadLease(row), Worker: row.Int32(), Started: row.Boolean()));
        foreach ((Lease lease, int worker, bool started) in lost)
        {
            // Any run of an ordinary pack may have been in progress; of a suspect one, only the first.
            long blamed = !started || lease.IsPoison ? 0 : lease.IsSuspect ? 1 : lease.Runs.Count;
            RunRange attempted = RunRange.Of(lease.Runs.First, blamed);
            await PackRows.AddReadyAsync(session, lease.Study, attempted, lease.Attempts + 1, lease.Losses + 1);
            await PackRows.AddReadyAsync(session, lease.Study, lease.Runs with { First = attempted.End }, lease.Attempts, lease.Losses);
            if (blamed > 0) await PackRows.AddAttemptAsync(session, database, lease.Study, attempted, lease.Attempts + 1, worker, "lost");
        }

        return lost.Sum(pack => pack.Lease.Runs.Count);
    }
}
