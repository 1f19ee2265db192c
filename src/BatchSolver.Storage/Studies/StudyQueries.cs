using System.Globalization;
using BatchSolver.Lp;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Schema;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Storage;

/// <summary>
/// Finds studies and says where they stand. Nothing here counts results, so all of it is as quick for a million runs as for ten.
/// </summary>
public sealed class StudyQueries
{
    /// <summary>Stands for the study that was submitted last.</summary>
    public const string Last = "last";

    private const int ShortestPrefix = 4;

    /// <summary>
    /// Joins the items of a list into one column: ASCII's unit separator, which no name or message holds.
    /// </summary>
    private const char Separator = '\u001F';

    private readonly Database _database;

    internal StudyQueries(Database database) => _database = database;

    /// <summary>The studies, the newest first.</summary>
    public async Task<IReadOnlyList<StudyStatus>> ListAsync(
        int limit = int.MaxValue, int skip = 0, CancellationToken cancellation = default)
    {
        await using Session session = await _database.ReadAsync(cancellation);
        return await session.ListAsync(
            $"SELECT {StatusColumns(_database)} FROM studies ORDER BY number DESC LIMIT {limit} OFFSET {skip}", ReadStatus);
    }

    public async Task<StudyStatus?> FindAsync(Guid id, CancellationToken cancellation = default)
    {
        await using Session session = await _database.ReadAsync(cancellation);
        return await FindAsync(_database, session, id);
    }

    /// <exception cref="StoreException">There is no such study.</exception>
    public async Task<StudyStatus> GetAsync(Guid id, CancellationToken cancellation = default) =>
        await FindAsync(id, cancellation) ?? throw NotFound(_database, id.ToString());

    /// <summary>The study that a person means: by its id, its name, the start of its id, or <see cref="Last"/>.</summary>
    /// <param name="text">What they typed.</param>
    /// <param name="newestOfName">Whether a name that several studies share means the newest, or is an error.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="StoreException">None fits, or several do.</exception>
    public async Task<StudyStatus> ResolveAsync(string text, bool newestOfName = true, CancellationToken cancellation = default)
    {
        text = StorableText.Of(text.Trim());
        if (Guid.TryParse(text, out Guid id)) return await GetAsync(id, cancellation);

        const int Listed = 5;
        await using Session session = await _database.ReadAsync(cancellation);
        Sql select = new($"SELECT {StatusColumns(_database)} FROM studies"), newest = new("ORDER BY number DESC LIMIT");
        List<StudyStatus> found =
            await session.ListAsync($"{select} WHERE name = {text} {newest} {(newestOfName ? 1 : Listed)}", ReadStatus);
        if (found.Count == 0 && text.Equals(Last, StringComparison.OrdinalIgnoreCase))
            found = await session.ListAsync($"{select} {newest} 1", ReadStatus);
        if (found.Count == 0 && text.Length >= ShortestPrefix)
        {
            found = await session.ListAsync(
                $"{select} WHERE lower(substr(CAST(id AS text), 1, {text.Length})) = lower({text}) {newest} {Listed}", ReadStatus);
        }

        return found switch
        {
            [] => throw NotFound(_database, text),
            [StudyStatus only] => only,
            _ => throw new StoreException(
                StoreFault.NotFound,
                $"'{text}' fits several studies; give the id of one, such as {string.Join(", ", found.Select(study => study.Id))}"),
        };
    }

    /// <summary>The study as it was accepted, without its id: submitting it makes a new study of the same problems.</summary>
    /// <exception cref="StoreException">There is no such study.</exception>
    public async Task<StudyDefinition> GetDefinitionAsync(Guid id, CancellationToken cancellation = default)
    {
        await using Session session = await _database.ReadAsync(cancellation);
        return await GetDefinitionAsync(_database, session, id);
    }

    /// <summary>Counts and sums of the study's results, by method and status.</summary>
    public async Task<IReadOnlyList<Tally>> GetTalliesAsync(StudyStatus study, CancellationToken cancellation = default)
    {
        await using Session session = await _database.ReadAsync(cancellation);
        return await session.ListAsync(
            $"SELECT method, status, runs, verified, iterations, updates, seconds FROM tallies WHERE study = {study.Number} ORDER BY method, status",
            row => new Tally(row.Text(), Statuses.Parse(row.Text()), row.Int64(), row.Int64(), row.Int64(), row.Int64(), row.Double()));
    }

    public async Task<IReadOnlyList<FailedRun>> GetFirstErrorsAsync(StudyStatus study, int limit, CancellationToken cancellation = default)
    {
        if (study.Errors == 0) return [];
        await using Session session = await _database.ReadAsync(cancellation);
        return await session.ListAsync(
            $"SELECT problem, method, message FROM results WHERE {ErrorsOf(study.Number)} ORDER BY run LIMIT {Math.Min(limit, study.Errors)}",
            row => new FailedRun(row.Text(), row.Text(), row.TextOrNull()));
    }

    /// <summary>What the workers hold of the study just now.</summary>
    public async Task<IReadOnlyList<ActiveRuns>> GetActiveRunsAsync(StudyStatus study, CancellationToken cancellation = default)
    {
        await using Session session = await _database.ReadAsync(cancellation);
        return await session.ListAsync(
            $"""
            SELECT p.first_run, p.run_count, w.name, p.attempts + 1, p.started_at, p.solver,
                   p.progress_run, p.progress_iterations, p.progress_objective, p.progress_seconds
            FROM packs p JOIN workers w ON w.id = p.worker
            WHERE p.state = 'leased' AND p.study = {study.Number} ORDER BY p.first_run
            """,
            row => new ActiveRuns(row.Int64(), row.Int64(), row.Text(), row.Int32(), row.TimeOrNull())
            {
                Solver = row.TextOrNull(),
                Progress = row.Int64OrNull() is { } run ? new RunProgress(run, row.Int64(), row.DoubleOrNull(), row.Double()) : null,
            });
    }

    /// <summary>The unfinished runs that wait for the shared workers, or that they are solving.</summary>
    public async Task<long> CountBacklogAsync(CancellationToken cancellation = default)
    {
        await using Session session = await _database.ReadAsync(cancellation);
        return await session.FirstAsync($"SELECT runs FROM backlog", row => row.Int64());
    }

    internal async Task<(Guid Id, StudyDefinition Definition)?> FindDefinitionAsync(int number, CancellationToken cancellation)
    {
        await using Session session = await _database.ReadAsync(cancellation);
        return await session.FirstAsync<(Guid, StudyDefinition)?>(
            $"SELECT id, definition FROM studies WHERE number = {number}", row => (row.Guid(), StudyDefinition.FromJson(row.Text())));
    }

    internal static async Task<StudyDefinition> GetDefinitionAsync(Database database, Session session, Guid id) =>
        StudyDefinition.FromJson(
            await session.FirstAsync($"SELECT definition FROM studies WHERE id = {id}", row => row.Text())
                ?? throw NotFound(database, id.ToString()));

    internal static Task<StudyStatus?> FindAsync(Database database, Session session, Guid id) =>
        session.FirstAsync(new Frequent($"SELECT {StatusColumns(database)} FROM studies WHERE id = {id}"), ReadStatus);

    internal static StoreException NotFound(Database database, string text) =>
        new(StoreFault.NotFound, $"there is no study '{text}' in the database {database.Address}");

    // SQLite uses a partial index only where the query repeats its condition.
    internal static Sql ErrorsOf(int study) => new($"study = {study} AND status = 'error' AND status <> 'optimal'");

    internal static Sql OwnerIsAlive(Database database) =>
        new($"EXISTS (SELECT 1 FROM workers WHERE workers.id = studies.owner AND {WorkerRegistry.IsAlive(database)})");

    // A study whose `run` command was killed has nobody to work on it, and is paused in all but name.
    internal static Sql StatusColumns(Database database) => new($"""
        number, id, name,
        CASE WHEN state IN ('queued', 'running') AND owner IS NOT NULL AND NOT {OwnerIsAlive(database)} THEN 'paused' ELSE state END,
        priority, total, done, errors, submitted_at, started_at, finished_at,
        (SELECT string_agg(status || ' ' || runs, '{Separator}') FROM tallies WHERE study = studies.number), reused,
        CASE WHEN state IN ('queued', 'running') THEN ({MissingSolvers(database)}) END,
        CASE WHEN state IN ('queued', 'running') THEN ({WorkersFaults(database)}) END,
        done - resumed_done, resumed_at, {database.Now}
        """);

    internal static StudyStatus ReadStatus(Row row)
    {
        var study = new StudyStatus
        {
            Number = row.Int32(),
            Id = row.Guid(),
            Name = row.Text(),
            State = StudyStates.Parse(row.Text()),
            Priority = row.Int32(),
            Total = row.Int64(),
            Done = row.Int64(),
            Errors = row.Int64(),
            Submitted = row.Time(),
            Started = row.TimeOrNull(),
            Finished = row.TimeOrNull(),
            Statuses = SumStatuses(row.TextOrNull()),
            Reused = row.Int64(),
            WaitsFor = Distinct(row.TextOrNull()),
            Faults = Distinct(row.TextOrNull()),
        };
        (long runs, DateTimeOffset? since, DateTimeOffset now) = (row.Int64(), row.TimeOrNull(), row.Time());
        return study.State == StudyState.Running && runs > 0 && now > since
            ? study with { RunsPerSecond = runs / (now - since.Value).TotalSeconds }
            : study;
    }

    private static Sql ServesStudy(Database database) =>
        new($"{WorkerRegistry.IsAlive(database)} AND (workers.id = studies.owner OR (studies.owner IS NULL AND NOT workers.dedicated))");

    private static Sql WorkersFaults(Database database) =>
        new($"SELECT string_agg(fault, '{Separator}') FROM workers WHERE {ServesStudy(database)}");

    private static Sql MissingSolvers(Database database) => new($"""
        SELECT string_agg(needed.solver, '{Separator}')
        FROM (SELECT DISTINCT solver FROM packs WHERE packs.state IN ('ready', 'queued') AND packs.study = studies.number) needed
        WHERE NOT EXISTS (SELECT 1 FROM worker_solvers has JOIN workers ON workers.id = has.worker
                          WHERE has.name = needed.solver AND {ServesStudy(database)})
        """);

    private static string[] Distinct(string? joined) =>
        joined is null ? [] : [.. joined.Split(Separator).Distinct().Order(StringComparer.Ordinal)];

    private static SortedDictionary<SolveStatus, long> SumStatuses(string? tallies)
    {
        SortedDictionary<SolveStatus, long> sums = [];
        foreach (string tally in tallies?.Split(Separator) ?? [])
        {
            string[] parts = tally.Split(' ');
            SolveStatus status = Statuses.Parse(parts[0]);
            sums[status] = sums.GetValueOrDefault(status) + long.Parse(parts[1], CultureInfo.InvariantCulture);
        }

        return sums;
    }
}
