using BatchSolver.Lp;
using BatchSolver.Storage;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Worker;

/// <summary>
/// Builds problems. Stored files are fetched and parsed once, and kept for all slots in a small part of the worker's memory.
/// </summary>
internal sealed class ProblemCache(Store store, WorkerSettings settings, Membership membership)
{
    private const long MostBytes = 256 << 20;

    // Whether a file is relaxed, and in which format it is read, is up to the study.
    private readonly RecentItems<(Guid Study, long Problem), LinearProgram> _parsed = new(Math.Min(MostBytes, settings.MemoryBytes / 8));

    public static ProblemSize SizeOf(LinearProgram problem) => new(problem.RowCount, problem.ColumnCount, problem.NonzeroCount);

    /// <summary>The memory that building and solving the problem may take.</summary>
    public long EstimateBytes(LoadedStudy study, PlannedProblem problem, CancellationToken cancellation)
    {
        if (problem.Size is { } size) return Admission.EstimateFor(size);
        return _parsed.Find((study.Id, problem.Index)) is { } known
            ? Admission.EstimateFor(SizeOf(known))
            : Admission.EstimateForFile(Await(() => store.Problems.SizeAsync(problem.Hash!, cancellation), cancellation));
    }

    public LinearProgram Build(LoadedStudy study, PlannedProblem problem, CancellationToken cancellation)
    {
        if (problem.Hash is not { } hash) return problem.Build();
        if (_parsed.Find((study.Id, problem.Index)) is { } known) return known;

        LinearProgram parsed = problem.Build(Await(() => store.Problems.ReadAsync(hash, cancellation), cancellation));
        _parsed.Add((study.Id, problem.Index), parsed, ModelBytes(parsed));
        return parsed;
    }

    // An index and a value for each entry, and a name and bounds for each row and column.
    private static long ModelBytes(LinearProgram problem) =>
        (12L * problem.NonzeroCount) + (100L * (problem.RowCount + problem.ColumnCount)) + 1000;

    private T Await<T>(Func<Task<T>> read, CancellationToken cancellation) =>
        membership.PersistAsync(read, cancellation).GetAwaiter().GetResult();
}
