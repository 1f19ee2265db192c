using System.Buffers;
using BatchSolver.Lp;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Results;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage.Jobs;

/// <summary>What became of a checkpoint.</summary>
internal enum CommitOutcome
{
    Stored,

    /// <summary>An earlier try went through although its reply was lost.</summary>
    AlreadyStored,

    /// <summary>The lease is no longer this worker's, so nothing was written.</summary>
    FencedOut,
}

/// <summary>Stores results, traces, solutions and counters in one transaction with the lease that entitles the worker to them.</summary>
internal sealed class Commits(Database database)
{
    private delegate void WriteRow(ArenaArray[] kept, IRowWriter rows, ArrayBufferWriter<byte>? packed);

    /// <summary>Applies checkpoints of one study in order. Trying again after any failure is safe.</summary>
    public async Task<CommitOutcome[]> ApplyAsync(
        int worker, IReadOnlyList<Checkpoint> checkpoints, TimeSpan term, CancellationToken cancellation)
    {
        await using Session session = await database.WriteBulkAsync(cancellation);
        var outcomes = new CommitOutcome[checkpoints.Count];
        List<Checkpoint> stored = [];
        for (int k = 0; k < checkpoints.Count; k++)
        {
            outcomes[k] = await AdvanceLeaseAsync(session, worker, checkpoints[k], term);
            if (outcomes[k] != CommitOutcome.Stored) continue;
            stored.Add(checkpoints[k]);
            await DeferRunsAsync(session, checkpoints[k]);
            await ReturnRunsAsync(session, worker, checkpoints[k]);
            await RecordCrashesAsync(session, worker, checkpoints[k]);
        }

        if (stored.Count == 0) return outcomes;
        int study = stored[0].Lease.Study;
        RunOutcome[] results = [.. stored.SelectMany(checkpoint => checkpoint.Results)];
        ResultColumns.Write(database, session, study, worker, stored);
        ArrayBufferWriter<byte>? packed = database.UnpacksColumns ? new() : null;
        WriteArrays("traces", TraceColumns.Names, result => result.Trace, TraceColumns.Write);
        WriteArrays("solutions", SolutionColumns.Names, result => result.Solution, SolutionColumns.Write);

        // The study's row comes last: it is the one lock for which all workers compete, and is now held only while committing.
        Checkpoint[] fruitful = [.. stored.Where(checkpoint => checkpoint.Results.Count > 0)];
        double? runSeconds = stored.Average(checkpoint => checkpoint.RunSeconds);
        (long lastPlace, bool hasEnded) = await CountAsync(session, study, results, fruitful.Length, runSeconds);
        await ListCommitsAsync(session, study, fruitful, lastPlace);
        await TallyAsync(session, study, results);
        if (hasEnded) await DropWaitingPacksAsync(session, study);
        await session.CommitAsync();
        return outcomes;

        void WriteArrays(string table, Sql columns, Func<RunOutcome, ArenaArray[]> arraysOf, WriteRow write)
        {
            if (results.All(result => arraysOf(result).Length == 0)) return;

            using IRowWriter rows = database.BeginRows(session, table, $"study, run, {columns}");
            foreach (RunOutcome result in results.Where(result => arraysOf(result).Length > 0))
                write(arraysOf(result), rows.Row().Add(study).Add(result.Record.Number), packed);
            rows.Complete();
        }
    }

    private async Task<CommitOutcome> AdvanceLeaseAsync(Session session, int worker, Checkpoint checkpoint, TimeSpan term)
    {
        (RunRange held, RunRange kept) = (checkpoint.Held, checkpoint.Kept);
        FormattableString mine = $"id = {checkpoint.Lease.Pack} AND state = 'leased' AND worker = {worker}";
        FormattableString fence = $"{mine} AND first_run = {held.First} AND run_count = {held.Count}";
        int changed = kept.IsEmpty
            ? await session.ExecuteAsync(new Frequent($"DELETE FROM packs WHERE {fence}"))
            : await session.ExecuteAsync($"""
                UPDATE packs
                SET first_run = {kept.First}, run_count = {kept.Count}, lease_until = {database.FromNow(term)}, {Leases.NoProgress}
                WHERE {fence}
                """);
        if (changed == 1) return CommitOutcome.Stored;

        // Only this worker moves its lease, so a lease that is still its own has been moved by this very checkpoint.
        return await session.FirstAsync($"SELECT true FROM packs WHERE {mine}", row => row.Boolean())
            ? CommitOutcome.AlreadyStored
            : CommitOutcome.FencedOut;
    }

    private async Task ReturnRunsAsync(Session session, int worker, Checkpoint checkpoint)
    {
        (Lease lease, RunRange returned) = (checkpoint.Lease, checkpoint.Returned);
        if (checkpoint.Interrupted && !returned.IsEmpty)
        {
            RunRange interrupted = RunRange.Of(returned.First, 1);
            await PackRows.ReturnAsync(session, lease with { Attempts = lease.Attempts + 1 }, interrupted);
            await PackRows.AddAttemptAsync(
                session, database, lease, interrupted, lease.Attempts + 1, worker, "handed-back");
            returned = returned with { First = interrupted.End };
        }

        await PackRows.ReturnAsync(session, lease, returned);
    }

    // Joined to the solver's pack just before them, if that still waits, so that its workers get packs of their own
    // size.
    private async Task DeferRunsAsync(Session session, Checkpoint checkpoint)
    {
        (Lease lease, RunRange runs) = (checkpoint.Lease, checkpoint.Covered);
        foreach (string solver in checkpoint.Deferred)
        {
            int joined = await session.ExecuteAsync($"""
                UPDATE packs SET run_count = run_count + {runs.Count}
                WHERE id IN (SELECT id FROM packs
                             WHERE state = 'ready' AND study = {lease.Study} AND solver = {solver}
                               AND first_run + run_count = {runs.First} AND attempts = {lease.Attempts} AND losses = {lease.Losses}
                             LIMIT 1 {database.SkipLocked})
                """);
            if (joined == 0) await PackRows.ReturnAsync(session, lease with { Solver = solver }, runs);
        }
    }

    // A pack can outlive its study's last run, where all in its range is another solver's or was taken over.
    private Task<int> DropWaitingPacksAsync(Session session, int study) => session.ExecuteAsync($"""
        DELETE FROM packs WHERE id IN (SELECT id FROM packs WHERE state IN ('ready', 'queued') AND study = {study} {database.SkipLocked})
        """);

    private async Task RecordCrashesAsync(Session session, int worker, Checkpoint checkpoint)
    {
        foreach (RunOutcome result in checkpoint.Results.Where(result => result.Crashes.Count > 0))
        {
            RunRange run = RunRange.Of(result.Record.Number, 1);
            int attempt = result.Record.Attempts - result.Crashes.Count;
            foreach (string crash in result.Crashes)
                await PackRows.AddAttemptAsync(session, database, checkpoint.Lease, run, attempt++, worker, "crashed", crash);
        }
    }

    private Task<(long LastPlace, bool HasEnded)> CountAsync(
        Session session, int study, RunOutcome[] results, int commits, double? runSeconds)
    {
        FormattableString finishes = $"done + {results.Length} = total AND state NOT IN ('finished', 'cancelled')";

        // The first few runs, which share their cores with the study's start, must not outweigh a whole pack.
        int weight = Math.Max(results.Length, 1);
        FormattableString earlier = $"CASE WHEN done < {weight} THEN done ELSE {weight} END";
        return session.FirstAsync(
            new Frequent($"""
            UPDATE studies
            SET done = done + {results.Length}, last_commit = last_commit + {commits},
                errors = errors + {results.Count(result => result.Record.Status == SolveStatus.Error)},
                run_seconds = CASE WHEN {runSeconds is null} THEN run_seconds
                ELSE coalesce((run_seconds * {earlier} + {runSeconds * weight ?? 0}) / ({earlier} + {weight}), {runSeconds ?? 0}) END,
                state = CASE WHEN {finishes} THEN 'finished' ELSE state END,
                finished_at = CASE WHEN {finishes} THEN {database.Now} ELSE finished_at END
            WHERE number = {study}
            RETURNING last_commit, state IN ('finished', 'cancelled')
            """),
            row => (row.Int64(), row.Boolean()));
    }

    private static async Task ListCommitsAsync(Session session, int study, Checkpoint[] checkpoints, long lastPlace)
    {
        long place = lastPlace - checkpoints.Length;
        foreach (Checkpoint checkpoint in checkpoints)
        {
            (long first, long last) = (checkpoint.Results[0].Record.Number, checkpoint.Results[^1].Record.Number);
            await session.ExecuteAsync(new Frequent($"""
                INSERT INTO commits (study, place, pack, first_run, last_run)
                VALUES ({study}, {++place}, {checkpoint.Lease.Pack}, {first}, {last})
                """));
        }
    }

    private static async Task TallyAsync(Session session, int study, RunOutcome[] results)
    {
        const int RowsPerStatement = 100;
        IEnumerable<FormattableString> rows = results.Select(result => result.Record)
            .GroupBy(run => (run.Method, run.Status))
            .Select(FormattableString (runs) => $"""
                ({study}, {runs.Key.Method}, {runs.Key.Status.ToText()}, {runs.Count()}, {runs.Count(run => run.Verified)},
                 {runs.Sum(run => run.Iterations)}, {runs.Sum(run => run.Updates)}, {runs.Sum(run => run.Seconds)})
                """);
        foreach (FormattableString[] some in rows.Chunk(RowsPerStatement))
        {
            await session.ExecuteAsync($"""
                INSERT INTO tallies (study, method, status, runs, verified, iterations, updates, seconds) VALUES {Sql.Join(", ", some)}
                ON CONFLICT (study, method, status) DO UPDATE
                SET runs = tallies.runs + excluded.runs, verified = tallies.verified + excluded.verified,
                    iterations = tallies.iterations + excluded.iterations, updates = tallies.updates + excluded.updates,
                    seconds = tallies.seconds + excluded.seconds
                """);
        }
    }
}
