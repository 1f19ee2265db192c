using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Storage;

/// <summary>Finds the study that an interrupted <c>run</c> of the same file left behind, and gives it to a new dedicated worker.</summary>
internal sealed class StudyTakeover(Database database)
{
    /// <summary>Null where there is no unfinished study of this definition, or its process is still at work on it.</summary>
    /// <param name="study">The study to run. If it has an id, only the study of that id is considered.</param>
    /// <param name="worker">The new owner.</param>
    /// <param name="silence">How long to watch an owner whose lease has not run out: a killed one misses its heartbeats.</param>
    /// <param name="cancellation">Stops the search.</param>
    public async Task<StudyStatus?> TryResumeAsync(StudyDefinition study, int worker, TimeSpan silence, CancellationToken cancellation)
    {
        foreach (Candidate candidate in await FindCandidatesAsync(study, cancellation))
        {
            if (candidate.OwnerIsAlive && await IsHeardFromAsync(study, candidate, silence, cancellation)) continue;
            if (await TakeAsync(candidate, worker, cancellation) is { } resumed) return resumed;
        }

        return null;
    }

    private async Task<bool> IsHeardFromAsync(StudyDefinition study, Candidate candidate, TimeSpan silence, CancellationToken cancellation)
    {
        const int Looks = 10;
        for (int look = 0; look < Looks; look++)
        {
            await Task.Delay(silence / Looks, cancellation);
            if ((await FindCandidatesAsync(study, cancellation)).Exists(now => now.Id == candidate.Id && now.OwnerIsAlive && now != candidate))
                return true;
        }

        return false;
    }

    private async Task<List<Candidate>> FindCandidatesAsync(StudyDefinition study, CancellationToken cancellation)
    {
        await using Session session = await database.ReadAsync(cancellation);
        List<Candidate> candidates = await session.ListAsync(
            $"""
            SELECT id, number, owner, {StudyQueries.OwnerIsAlive(database)}, (SELECT seen_at FROM workers WHERE workers.id = owner)
            FROM studies
            WHERE state IN ('queued', 'running', 'paused') AND fingerprint = {StudyIntake.Fingerprint(StudyIntake.Canonical(study))}
            ORDER BY number DESC
            """,
            row => new Candidate(row.Guid(), row.Int32(), row.Int32OrNull(), row.Boolean(), row.TimeOrNull()));
        return candidates.FindAll(candidate => study.Id is null || candidate.Id == study.Id);
    }

    private async Task<StudyStatus?> TakeAsync(Candidate candidate, int worker, CancellationToken cancellation)
    {
        const int Nobody = -1;
        await using Session session = await database.ControlAsync(cancellation);
        await new Leases(database).ReclaimAsync(session, new Sql($"study = {candidate.Number} AND worker = {candidate.Owner ?? Nobody}"));
        await session.ExecuteAsync($"UPDATE packs SET state = 'ready' WHERE state = 'queued' AND study = {candidate.Number}");
        int taken = await session.ExecuteAsync($"""
            UPDATE studies SET owner = {worker}, state = CASE WHEN started_at IS NULL THEN 'queued' ELSE 'running' END, resumed_at = NULL
            WHERE number = {candidate.Number} AND state IN ('queued', 'running', 'paused')
              AND coalesce(owner, {Nobody}) IN ({Nobody}, {candidate.Owner ?? Nobody})
            """);
        if (taken == 0) return null;

        StudyStatus? resumed = await StudyQueries.FindAsync(database, session, candidate.Id);
        await session.CommitAsync();
        return resumed;
    }

    private sealed record Candidate(Guid Id, int Number, int? Owner, bool OwnerIsAlive, DateTimeOffset? OwnerSeen);
}
