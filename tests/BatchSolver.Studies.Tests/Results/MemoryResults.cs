using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Tests.Results;

/// <summary>A study's results held in lists.</summary>
internal sealed record MemoryResults(StudyFacts Study, IReadOnlyList<RunRecord> Runs) : IStudyResults
{
    public IReadOnlyList<RunTrace> Traces { get; init; } = [];

    public IReadOnlyList<RunSolution> Solutions { get; init; } = [];

    public IAsyncEnumerable<RunRecord> ReadRunsAsync(CancellationToken cancellation = default) =>
        Runs.OrderBy(run => run.Problem.Index).ToAsyncEnumerable();

    public IAsyncEnumerable<RunTrace> ReadTracesAsync(long? problem = null, CancellationToken cancellation = default) =>
        Traces.Where(trace => problem is null || trace.Run.Problem.Index == problem).ToAsyncEnumerable();

    public IAsyncEnumerable<RunSolution> ReadSolutionsAsync(CancellationToken cancellation = default) => Solutions.ToAsyncEnumerable();
}
