using System.Runtime.CompilerServices;
using BatchSolver.Lp;
using BatchSolver.Storage;
using BatchSolver.Studies.Results;

namespace BatchSolver.Web.Api;

/// <summary>One run as if it were a whole study, so that its files have the columns of the study's.</summary>
internal sealed class OneRun(StoredResults study, RunDetail run) : IStudyResults
{
    public StudyFacts Study => study.Study;

    public IAsyncEnumerable<RunRecord> ReadRunsAsync(CancellationToken cancellation = default) => AsyncEnumerable.Repeat(run.Run, 1);

    public IAsyncEnumerable<RunTrace> ReadTracesAsync(long? problem = null, CancellationToken cancellation = default) =>
        AsyncEnumerable.Repeat(new RunTrace(run.Run, run.Entries), 1);

    public async IAsyncEnumerable<RunSolution> ReadSolutionsAsync([EnumeratorCancellation] CancellationToken cancellation = default)
    {
        if (run.Answer is null) yield break;
        LinearProgram problem = await study.ReadProblemAsync(run.Run.Problem.Index, cancellation);
        yield return new RunSolution(
            run.Run, run.Answer, [.. Enumerable.Range(0, problem.ColumnCount).Select(problem.ColumnName)],
            [.. Enumerable.Range(0, problem.RowCount).Select(problem.RowName)]);
    }
}
