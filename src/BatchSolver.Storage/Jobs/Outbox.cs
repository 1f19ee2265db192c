using BatchSolver.Storage.Connections;

namespace BatchSolver.Storage.Jobs;

/// <summary>A pack that needs a message.</summary>
internal sealed record QueuedPack(long Id, Guid Study, int Runs, string? TraceParent);

/// <summary>
/// Keeps a bounded window of packs queued for all workers, and one for the workers of each outside solver. What is
/// queued here is the truth; the messages only tell workers of it.
/// </summary>
internal sealed class Outbox(Database database)
{
    /// <summary>The outside solvers for which packs wait.</summary>
    public async Task<List<string>> FindWantedSolversAsync(CancellationToken cancellation)
    {
        await using Session session = await database.ReadAsync(cancellation);
        return await session.ListAsync(
            $"SELECT DISTINCT solver FROM packs WHERE state IN ('ready', 'queued') AND solver IS NOT NULL", row => row.Text());
    }

    /// <summary>Marks enough packs as queued to fill the window, unless another process is doing so. The caller then sends them.</summary>
    /// <param name="owner">A dedicated worker, which dispatches only its own study; null for the shared studies and workers.</param>
    /// <param name="cancellation">Stops the round.</param>
    /// <param name="solver">The outside solver whose window it is; null for the window of all workers.</param>
    public async Task<List<QueuedPack>> FillWindowAsync(
        int? owner, CancellationToken cancellation, string? solver = null)
    {
        await using (Session reading = await database.ReadAsync(cancellation))
        {
            if ((await MeasureWindowAsync(reading, owner, solver)).Room == 0) return [];
        }

        await using Session? session = await database.TryControlAsync(cancellation);
        if (session is null) return [];
        (int slots, int room) = await MeasureWindowAsync(session, owner, solver);
        List<QueuedPack> queued = await QueueAsync(
            session, await ContendersAsync(session, owner, solver, room), solver, room, slots);
        await session.CommitAsync();
        return queued;
    }

    /// <summary>
    /// The packs whose messages must have been lost, or prefetched by a busy worker. Their time is reset, so that other workers do
    /// not send them as well.
    /// </summary>
    /// <param name="owner">As for <see cref="FillWindowAsync"/>.</param>
    /// <param name="age">How long they must have been queued.</param>
    /// <param name="starved">
    /// Whether the caller is waiting for a message and gets none, which makes all of them overdue. Otherwise only those
    /// are that a later pack has overtaken.
    /// </param>
    /// <param name="cancellation">Stops the search.</param>
    /// <param name="solver">As for <see cref="FillWindowAsync"/>.</param>
    public async Task<List<QueuedPack>> TakeOverdueAsync(
        int? owner, TimeSpan age, bool starved, CancellationToken cancellation, string? solver = null)
    {
        FormattableString overtaken = $"""
            p.queued_at < (SELECT max(p.queued_at) FROM packs p JOIN studies s ON s.number = p.study
                           WHERE p.state = 'leased' AND {PackRows.Needs(solver)} AND {Active(owner)})
            """;
        await using Session reading = await database.ReadAsync(cancellation);
        List<QueuedPack> overdue = await reading.ListAsync(
            new Frequent($"""
            SELECT p.id, s.id, p.run_count, s.trace_parent FROM packs p JOIN studies s ON s.number = p.study
            WHERE p.state = 'queued' AND p.queued_at < {database.FromNow(-age)} AND {PackRows.Needs(solver)} AND {Active(owner)}
              AND ({starved} OR {overtaken})
            ORDER BY p.id
            """),
            row => new QueuedPack(row.Int64(), row.Guid(), (int)row.Int64(), row.TextOrNull()));
        if (overdue.Count == 0) return overdue;

        await using Session session = await database.WriteAsync(cancellation);
        HashSet<long> taken = [.. await session.ListAsync(
            $"""
            UPDATE packs SET queued_at = {database.Now}
            WHERE id IN (SELECT id FROM packs WHERE id IN ({Sql.List(overdue.Select(pack => pack.Id))})
                         AND state = 'queued' AND queued_at < {database.FromNow(-age)} {database.SkipLocked})
            RETURNING id
            """,
            row => row.Int64())];
        await session.CommitAsync();
        return overdue.FindAll(pack => taken.Contains(pack.Id));
    }

    /// <summary>Hands each study that has ended to the publisher, at least once.</summary>
    public async Task AnnounceEndedAsync(Func<StudyStatus, Task> publish, CancellationToken cancellation)
    {
        Sql unannounced = new("state IN ('finished', 'cancelled') AND announced = false");
        await using (Session reading = await database.ReadAsync(cancellation))
        {
            var anyUnannounced = new Frequent($"SELECT true FROM studies WHERE {unannounced} LIMIT 1");
            if (!await reading.FirstAsync(anyUnannounced, row => row.Boolean())) return;
        }

        // One at a time, so that no transaction but a controlling one ever locks two studies.
        while (true)
        {
            await using Session session = await database.WriteAsync(cancellation);
            StudyStatus? ended = await session.FirstAsync(
                $"SELECT {StudyQueries.StatusColumns(database)} FROM studies WHERE {unannounced} LIMIT 1 {database.SkipLocked}",
                StudyQueries.ReadStatus);
            if (ended is null) return;
            await publish(ended);
            await session.ExecuteAsync($"UPDATE studies SET announced = true WHERE number = {ended.Number}");
            await session.CommitAsync();
        }
    }

    private static Sql Active(int? owner) =>
        new($"s.state IN ('queued', 'running') AND s.owner {(owner is null ? "IS NULL" : $"= {owner}")}");

    private static FormattableString HasReadyPacks(string? solver) =>
        $"EXISTS (SELECT 1 FROM packs p WHERE p.state = 'ready' AND p.study = s.number AND {PackRows.Needs(solver)})";

    /// <summary>
    /// Whether the study <c>s</c> may fill the window. A solver's window must not let it past a higher priority.
    /// </summary>
    private static FormattableString Contends(int? owner, string? solver)
    {
        FormattableString waits = $"{Active(owner)} AND {HasReadyPacks(solver)}";
        if (solver is null) return waits;
        return $"{waits} AND s.priority >= coalesce((SELECT max(s.priority) FROM studies s WHERE {Contends(owner, null)}), s.priority)";
    }

    /// <summary>The window holds two packs a slot. It is refilled when half empty, so that one round dispatches several.</summary>
    private async Task<(int Slots, int Room)> MeasureWindowAsync(Session session, int? owner, string? solver)
    {
        FormattableString workers = $"{new Sql(owner is null ? $"NOT dedicated AND {WorkerRegistry.IsAlive(database)}" : $"id = {owner}")}";
        if (solver is not null) workers = $"{workers} AND id IN (SELECT worker FROM worker_solvers WHERE name = {solver})";
        (int slots, long queued, bool waiting) = await session.FirstAsync(
            new Frequent($"""
            SELECT (SELECT coalesce(sum(slots), 1) FROM workers WHERE {workers}),
                   (SELECT count(*) FROM packs p JOIN studies s ON s.number = p.study
                    WHERE p.state = 'queued' AND {PackRows.Needs(solver)} AND {Active(owner)}),
                   EXISTS (SELECT 1 FROM studies s WHERE {Contends(owner, solver)})
            """),
            row => ((int)row.Int64(), row.Int64(), row.Boolean()));
        int half = slots + 1;
        return (slots, waiting && queued <= half ? (int)((2 * half) - queued) : 0);
    }

    private Task<List<Contender>> ContendersAsync(Session session, int? owner, string? solver, int most) => session.ListAsync(
        new Frequent($"""
        SELECT number, id, priority, total, done, runs_per_problem, run_seconds, served_seconds, trace_parent,
               (SELECT count(*) FROM packs p
                WHERE s.run_seconds IS NULL AND p.state IN ('queued', 'leased') AND p.study = s.number AND {PackRows.Needs(solver)}
                  AND p.queued_at > {database.FromNow(-TimeSpan.FromSeconds(PackCutter.PackSeconds))})
        FROM studies s WHERE {Contends(owner, solver)}
        ORDER BY priority DESC, served_seconds, total - done, number LIMIT {most}
        """),
        row => new Contender
        {
            Number = row.Int32(),
            Id = row.Guid(),
            Priority = row.Int32(),
            Total = row.Int64(),
            Done = row.Int64(),
            RunsPerProblem = row.Int64(),
            RunSeconds = row.DoubleOrNull(),
            ServedSeconds = row.Double(),
            TraceParent = row.TextOrNull(),
            Probes = (int)row.Int64(),
        });

    private async Task<List<QueuedPack>> QueueAsync(
        Session session, List<Contender> contenders, string? solver, int room, int slots)
    {
        List<QueuedPack> queued = [];
        HashSet<Contender> served = [];
        Dictionary<Contender, Lease> fronts = [];
        while (queued.Count < room && contenders.Count > 0)
        {
            Contender study = PackCutter.Next(contenders);
            if (PackCutter.AwaitsEstimate(study, slots)) break;
            if (!fronts.Remove(study, out Lease? front) && (front = await TakeFirstReadyAsync(session, study, solver)) is null)
            {
                contenders.Remove(study);
                continue;
            }

            RunRange runs = PackCutter.Cut(study, front.Runs, slots);
            if (runs.End < front.Runs.End) fronts[study] = front with { Runs = front.Runs with { First = runs.End } };
            queued.Add(
                new QueuedPack(await AddQueuedAsync(session, front with { Runs = runs }), study.Id, (int)runs.Count, study.TraceParent));
            served.Add(study);
        }

        foreach (Lease rest in fronts.Values) await PackRows.ReturnAsync(session, rest, rest.Runs);
        foreach (Contender study in served)
            await session.ExecuteAsync($"UPDATE studies SET served_seconds = {study.ServedSeconds} WHERE number = {study.Number}");
        return queued;
    }

    private static Task<Lease?> TakeFirstReadyAsync(Session session, Contender study, string? solver) => session.FirstAsync(
        $"""
        DELETE FROM packs
        WHERE id = (SELECT id FROM packs p WHERE state = 'ready' AND study = {study.Number} AND {PackRows.Needs(solver)}
                    ORDER BY first_run LIMIT 1)
        RETURNING {PackRows.LeaseColumns}
        """,
        PackRows.ReadLease);

    private Task<long> AddQueuedAsync(Session session, Lease pack) => session.FirstAsync(
        new Frequent($"""
        INSERT INTO packs (study, first_run, run_count, state, attempts, losses, solver, queued_at)
        VALUES ({pack.Study}, {pack.Runs.First}, {pack.Runs.Count}, 'queued', {pack.Attempts}, {pack.Losses}, {pack.Solver}, {database.Now})
        RETURNING id
        """),
        row => row.Int64());
}
