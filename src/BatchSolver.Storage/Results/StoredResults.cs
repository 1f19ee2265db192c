using System.Runtime.CompilerServices;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Storage.Results;
using BatchSolver.Studies.Definition;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage;

/// <summary>
/// A study's results in the database. Streams read one stretch of run numbers after another: that is linear whatever plan the
/// database picks, and holds no snapshot open for long, which would keep it from cleaning up after the workers.
/// </summary>
public sealed class StoredResults : IStudyResults
{
    private const int RunsPerQuery = 4096;

    private readonly Store _store;

    internal StoredResults(Store store, StudyStatus status, StudyDefinition definition)
    {
        _store = store;
        Status = status;
        Definition = definition;
        Plan = new StudyPlan(definition);
        Study = Plan.Facts(status.Id) with { State = status.State.ToText(), Submitted = status.Submitted };
    }

    /// <summary>Where the study stood when this was opened.</summary>
    public StudyStatus Status { get; }

    public StudyDefinition Definition { get; }

    public StudyPlan Plan { get; }

    public StudyFacts Study { get; }

    private RunRange Everything => new(0, Status.Total);

    public IAsyncEnumerable<RunRecord> ReadRunsAsync(CancellationToken cancellation = default) =>
        ReadAsync(Everything, null, null, (run, _) => run, cancellation);

    /// <summary>The results of some consecutive runs, such as those of one problem.</summary>
    public IAsyncEnumerable<RunRecord> ReadRunsAsync(long first, long count, CancellationToken cancellation = default) =>
        ReadAsync(RunRange.Of(first, count), null, null, (run, _) => run, cancellation);

    public IAsyncEnumerable<RunTrace> ReadTracesAsync(long? problem = null, CancellationToken cancellation = default) => ReadAsync(
        problem is { } index ? RunRange.Of(index * Plan.RunsPerProblem, Plan.RunsPerProblem) : Everything,
        "traces",
        TraceColumns.Entries,
        (run, row) => new RunTrace(run, TraceColumns.ReadEntries(row)),
        cancellation);

    public async IAsyncEnumerable<RunSolution> ReadSolutionsAsync([EnumeratorCancellation] CancellationToken cancellation = default)
    {
        (long Problem, string[]? Columns, string[]? Rows) names = (-1, null, null);
        await foreach ((RunRecord run, Answer answer) in ReadAnswersAsync(Everything, cancellation))
        {
            if (run.Problem.Index != names.Problem)
            {
                LinearProgram problem = await ReadProblemAsync(run.Problem.Index, cancellation);
                names = (run.Problem.Index, Names(problem.ColumnCount, problem.ColumnName), Names(problem.RowCount, problem.RowName));
            }

            yield return new RunSolution(run, answer, names.Columns, names.Rows);
        }

        static string[] Names(int count, Func<int, string> nameOf) => [.. Enumerable.Range(0, count).Select(nameOf)];
    }

    /// <summary>Generates a problem of the study, or reads its stored file.</summary>
    /// <exception cref="FormatException">The file is malformed.</exception>
    public async Task<LinearProgram> ReadProblemAsync(long index, CancellationToken cancellation = default)
    {
        PlannedProblem problem = Plan.Problem(index);
        return problem.Build(problem.Hash is { } hash ? await _store.Problems.ReadAsync(hash, cancellation) : default);
    }

    /// <summary>All that is stored of a run, or null while it has no result.</summary>
    public async Task<RunDetail?> ReadRunAsync(long number, CancellationToken cancellation = default)
    {
        var range = RunRange.Of(number, 1);
        if (await ReadAsync(range, null, new Sql("r.finished_at"), (run, row) => new { run, finished = row.Time() }, cancellation)
                .FirstOrDefaultAsync(cancellation) is not { } result)
        {
            return null;
        }

        await using Session session = await _store.Database.ReadAsync(cancellation);
        Sql thisRun = new($"study = {Status.Number} AND run = {number}");
        (TraceEntry[]? entries, PathPoint[]? path) = await session.FirstAsync(
            $"SELECT {TraceColumns.Entries}, {TraceColumns.Path} FROM traces t WHERE {thisRun}",
            row => (TraceColumns.ReadEntries(row), TraceColumns.ReadPath(row)));
        Answer? answer = await session.FirstAsync(
            $"SELECT {SolutionColumns.Names} FROM solutions WHERE {thisRun}", row => SolutionColumns.Read(row, result.run));
        List<EarlierAttempt> attempts = await session.ListAsync(
            $"""
            SELECT a.attempt, w.name, a.outcome, a.message, a.ended_at FROM attempts a JOIN workers w ON w.id = a.worker
            WHERE a.study = {Status.Number} AND a.first_run BETWEEN {number - PackCutter.MaxRuns} AND {number}
              AND a.first_run + a.run_count > {number}
            ORDER BY a.attempt, a.id
            """,
            row => new EarlierAttempt(row.Int32(), row.Text(), row.Text(), row.TextOrNull(), row.Time()));
        return new RunDetail(result.run, result.finished, entries ?? [], path ?? [], answer, attempts);
    }

    private IAsyncEnumerable<(RunRecord, Answer)> ReadAnswersAsync(RunRange runs, CancellationToken cancellation) =>
        ReadAsync(runs, "solutions", SolutionColumns.Names, (run, row) => (run, SolutionColumns.Read(row, run)), cancellation);

    private async IAsyncEnumerable<T> ReadAsync<T>(
        RunRange runs, string? joinedTable, Sql? furtherColumns, Func<RunRecord, Row, T> read,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using Session session = await _store.Database.ReadAsync(cancellation);
        Dictionary<int, WorkerFacts> workers = [];
        Sql columns = new(furtherColumns is null ? $"{ResultColumns.Selected}" : $"{ResultColumns.Selected}, {furtherColumns}");
        long? last = await session.FirstAsync(
            $"SELECT run FROM results WHERE study = {Status.Number} AND run < {runs.End} ORDER BY run DESC LIMIT 1", row =>
                row.Int64OrNull());

        for (long first = runs.First; first <= last; first += RunsPerQuery)
        {
            string Within(string alias) =>
                $"{alias}.study = {Status.Number} AND {alias}.run BETWEEN {first} AND {Math.Min(first + RunsPerQuery - 1, last.Value)}";
            await AddWorkersAsync(session, workers, new Sql(Within("r")));
            Sql join = new(joinedTable is null ? "" : $"JOIN {joinedTable} t ON t.run = r.run AND {Within("t")}");
            await foreach (T item in session.StreamAsync(
                $"SELECT {columns} FROM results r {join} WHERE {new Sql(Within("r"))} ORDER BY r.run",
                row => read(ResultColumns.Read(row, workers), row)))
            {
                yield return item;
            }
        }
    }

    private static async Task AddWorkersAsync(Session session, Dictionary<int, WorkerFacts> workers, Sql results)
    {
        await foreach ((int id, WorkerFacts facts) in session.StreamAsync(
            $"SELECT id, {WorkerRegistry.FactColumns} FROM workers WHERE id IN (SELECT r.worker FROM results r WHERE {results})",
            row => (row.Int32(), WorkerRegistry.ReadFacts(row))))
        {
            workers.TryAdd(id, facts);
        }
    }
}
