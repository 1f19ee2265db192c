using BatchSolver.Storage.Connections;

namespace BatchSolver.Storage.Jobs;

/// <summary>Statements on packs and attempts that several steps of the protocol share.</summary>
internal static class PackRows
{
    public static Sql LeaseColumns { get; } = new("id, study, first_run, run_count, attempts, losses");

    public static Lease ReadLease(Row row) =>
        new(row.Int64(), row.Int32(), RunRange.Of(row.Int64(), row.Int64()), row.Int32(), row.Int32());

    public static async Task AddReadyAsync(Session session, int study, RunRange runs, int attempts, int losses)
    {
        if (runs.IsEmpty) return;
        await session.ExecuteAsync($"""
            INSERT INTO packs (study, first_run, run_count, state, attempts, losses)
            VALUES ({study}, {runs.First}, {runs.Count}, 'ready', {attempts}, {losses})
            """);
    }

    /// <summary>Adds to the history an attempt that left no result.</summary>
    public static Task AddAttemptAsync(
        Session session, Database database, int study, RunRange runs, int attempt, int worker, string outcome, string? message = null) =>
        session.ExecuteAsync($"""
            INSERT INTO attempts (study, first_run, run_count, attempt, worker, outcome, message, ended_at)
            VALUES ({study}, {runs.First}, {runs.Count}, {attempt}, {worker}, {outcome}, {StorableText.Of(message)}, {database.Now})
            """);
}
