using System.Security.Cryptography;
using System.Text;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Storage;

/// <summary>A study that was accepted; <paramref name="IsNew"/> is false where it had been before.</summary>
public sealed record Acceptance(StudyStatus Study, bool IsNew);

/// <summary>Accepts studies. That writes two rows whatever their size, since a run needs no row until it has a result.</summary>
public sealed class StudyIntake
{
    private readonly Database _database;
    private readonly ProblemStore _problems;

    internal StudyIntake(Database database, ProblemStore problems) => (_database, _problems) = (database, problems);

    /// <summary>Stores the study's problem files, then accepts it.</summary>
    /// <exception cref="StoreException">It names a hash that is not stored, or its id names a different study.</exception>
    public async Task<Acceptance> SubmitAsync(ParsedStudy study, string? traceParent = null, CancellationToken cancellation = default)
    {
        await StoreProblemsAsync(study, cancellation);
        return await SubmitAsync(study.Definition, traceParent, cancellation);
    }

    /// <summary>Accepts a study whose problems are stored, for the shared workers. Submitting an id again changes nothing.</summary>
    /// <exception cref="StoreException">It names a hash that is not stored, or its id names a different study.</exception>
    public Task<Acceptance> SubmitAsync(StudyDefinition study, string? traceParent = null, CancellationToken cancellation = default) =>
        AcceptAsync(study, owner: null, traceParent, cancellation);

    /// <exception cref="IOException">A file has changed since the study was read.</exception>
    public async Task StoreProblemsAsync(ParsedStudy study, CancellationToken cancellation = default)
    {
        foreach (ProblemContent content in study.Contents)
        {
            if (!await _problems.ContainsAsync(content.Hash, cancellation)) await _problems.AddAsync(content.ReadBytes(), cancellation);
        }
    }

    /// <summary>Accepts a study for one dedicated worker, or for the shared ones.</summary>
    internal async Task<Acceptance> AcceptAsync(StudyDefinition study, int? owner, string? traceParent, CancellationToken cancellation)
    {
        Guid id = study.Id ?? Guid.NewGuid();
        var plan = new StudyPlan(study);
        string definition = Canonical(study);

        await using Session session = await _database.ControlAsync(cancellation);
        if (await StudyQueries.FindAsync(_database, session, id) is { } known)
        {
            return Canonical(await StudyQueries.GetDefinitionAsync(_database, session, id)) == definition
                ? new Acceptance(known, IsNew: false)
                : throw new StoreException(StoreFault.Conflict, $"the id {id} already names a different study, '{known.Name}'");
        }

        if (owner is null) await StudyControl.ReopenContestAsync(session, study.Priority);
        int number = await session.FirstAsync(
            $"""
            INSERT INTO studies (id, name, state, priority, total, done, errors, runs_per_problem, definition, fingerprint, owner,
                                 served_seconds, trace_parent, announced, submitted_at, resumed_done)
            VALUES ({id}, {StorableText.Of(study.Name)}, 'queued', {study.Priority}, {plan.RunCount}, 0, 0, {plan.RunsPerProblem}, {definition},
                    {(owner is null ? null : Fingerprint(definition))}, {owner}, 0, {StorableText.Of(traceParent)}, false, {_database.Now}, 0)
            RETURNING number
            """,
            row => row.Int32());
        await ProblemStore.RetainAsync(session, number, study.Hashes);
        await PackRows.AddReadyAsync(session, number, new RunRange(0, plan.RunCount), attempts: 0, losses: 0);
        StudyStatus accepted = (await StudyQueries.FindAsync(_database, session, id))!;
        await session.CommitAsync();
        return new Acceptance(accepted, IsNew: true);
    }

    internal static string Canonical(StudyDefinition study) => (study with { Id = null }).ToJson();

    internal static string Fingerprint(string definition) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(definition)));
}
