using BatchSolver.Storage.Connections;

namespace BatchSolver.Storage.Jobs;

/// <summary>
/// Claims, renews and takes back leases. Every transaction of the protocol locks packs before studies, and a transaction that locks
/// several studies holds the control lock, so none waits for another in a circle.
/// </summary>
internal sealed class Leases(Database database)
{
    public static Sql NoProgress { get; } =
        new("progress_run = NULL, progress_iterations = NULL, progress_objective = NULL, progress_seconds = NULL");

    private static Sql IsStarting { get; } = new("(state = 'queued' OR (state = 'running' AND resumed_at IS NULL))");

    /// <summary>Null where the pack has been claimed or withdrawn: a message can be a duplicate, or stale.</summary>
    public async Task<Lease?> ClaimAsync(long pack, int worker, TimeSpan term, CancellationToken cancellation)
    {
        await using Session session = await database.WriteAsync(cancellation);
        Lease? lease = await session.FirstAsync(
            new Frequent($"""
            UPDATE packs
            SET state = 'leased', worker = {worker}, lease_until = {database.FromNow(term)},
                started_at = CASE WHEN losses <> {Lease.LossesAllowed - 1} THEN {database.Now} END
            WHERE id = {pack} AND state = 'queued'
            RETURNING {PackRows.LeaseColumns}
            """),
            PackRows.ReadLease);
        if (lease is null) return null;

        // The slot would otherwise idle while the disk takes its last pack's results. If a crash undoes the claim, the
        // pack is simply queued again, and the fence refuses this worker's results.
        (DateTimeOffset submitted, bool reuses, bool starts) = await session.FirstAsync(
            new Frequent($"""
            SELECT submitted_at, reused > 0, {IsStarting}, {database.SkipDiskWait}
            FROM studies WHERE number = {lease.Study}
            """),
            row => (row.Time(), row.Boolean(), row.Boolean()));
        if (starts) await StartStudyAsync(session, lease.Study);
        if (reuses) lease = lease with { TakenOver = await FindResultsAsync(session, lease) };
        await session.CommitAsync();
        return lease with { Submitted = submitted };
    }

    /// <summary>
    /// Turns a study's ready packs into packs for each of its solvers, all at once. A worker that has none of its
    /// methods would otherwise have to pass them on one at a time.
    /// </summary>
    public async Task DeferStudyAsync(int study, IEnumerable<string> solvers, CancellationToken cancellation)
    {
        await using Session session = await database.ControlAsync(cancellation);

        // A study that reuses results may not need each solver.
        List<Lease> packs = await session.ListAsync(
            $"""
            DELETE FROM packs
            WHERE state = 'ready' AND solver IS NULL AND study = (SELECT number FROM studies WHERE number = {study} AND reused = 0)
            RETURNING {PackRows.LeaseColumns}
            """,
            PackRows.ReadLease);
        foreach (string solver in solvers)
        {
            foreach (Lease pack in packs) await PackRows.ReturnAsync(session, pack with { Solver = solver }, pack.Runs);
        }

        await session.CommitAsync();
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
    /// <param name="worker">The worker.</param>
    /// <param name="packs">Its packs, each with how far its run in hand has come, where that is worth telling.</param>
    /// <param name="term">From now.</param>
    /// <param name="cancellation">Stops the renewal.</param>
    public async Task<Dictionary<long, StudyState>> RenewAsync(
        int worker, IReadOnlyCollection<(long Pack, RunProgress? Progress)> packs, TimeSpan term, CancellationToken cancellation)
    {
        if (packs.Count == 0) return [];
        FormattableString ids = Sql.Join(", ", packs.Select(pack => (object)pack.Pack));
        FormattableString held = $"packs.id IN ({ids}) AND packs.state = 'leased' AND packs.worker = {worker}";
        await using Session session = await database.WriteAsync(cancellation);

        // A row that is locked is being committed, which renews it too.
        List<long> renewed = await session.ListAsync(
            $"""
            UPDATE packs SET lease_until = {database.FromNow(term)}, {NoProgress}
            WHERE id IN (SELECT id FROM packs WHERE {held} {database.SkipLocked})
            RETURNING id
            """,
            row => row.Int64());
        foreach ((long pack, RunProgress? progress) in packs)
        {
            if (progress is null || !renewed.Contains(pack)) continue;
            await session.ExecuteAsync($"""
                UPDATE packs
                SET progress_run = {progress.Run}, progress_iterations = {progress.Iterations},
                    progress_objective = {progress.Objective}, progress_seconds = {progress.Seconds}
                WHERE id = {pack}
                """);
        }

        List<(long, StudyState)> states = await session.ListAsync(
            $"SELECT packs.id, studies.state FROM packs JOIN studies ON studies.number = packs.study WHERE {held}",
            row => (row.Int64(), StudyStates.Parse(row.Text())));
        await session.CommitAsync();
        return states.ToDictionary();
    }

    /// <summary>Makes a worker's packs ready for the others, with no attempt or loss to their name.</summary>
    public async Task ReleaseAsync(int worker, CancellationToken cancellation)
    {
        await using Session session = await database.WriteAsync(cancellation);
        await session.ExecuteAsync($"UPDATE packs SET state = 'ready', worker = NULL WHERE state = 'leased' AND worker = {worker}");
        await session.CommitAsync();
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
            await PackRows.ReturnAsync(
                session, lease with { Attempts = lease.Attempts + 1, Losses = lease.Losses + 1 }, attempted);
            await PackRows.ReturnAsync(session, lease, lease.Runs with { First = attempted.End });
            if (blamed > 0)
                await PackRows.AddAttemptAsync(session, database, lease, attempted, lease.Attempts + 1, worker, "lost");
        }

        return lost.Sum(pack => pack.Lease.Runs.Count);
    }

    private Task<int> StartStudyAsync(Session session, int study) => session.ExecuteAsync($"""
        UPDATE studies
        SET state = 'running', started_at = coalesce(started_at, {database.Now}), resumed_at = {database.Now}, resumed_done = done
        WHERE number = {study} AND {IsStarting}
        """);

    private static async Task<HashSet<long>> FindResultsAsync(Session session, Lease lease) =>
    [
        .. await session.ListAsync(
            $"SELECT run FROM results WHERE study = {lease.Study} AND run >= {lease.Runs.First} AND run < {lease.Runs.End}",
            row => row.Int64()),
    ];
}
