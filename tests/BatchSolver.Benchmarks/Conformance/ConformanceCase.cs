using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Testing;

namespace BatchSolver.Benchmarks;

internal enum CopyKind
{
    Original,
    Permuted,
    Rescaled,
    Dual,
}

internal enum Outcome
{
    Solved,
    Unverified,
    Unsolved,
    Wrong,
}

/// <summary>A problem with a known answer, or a seeded copy of it.</summary>
internal sealed record ConformanceCase(KnownAnswer Known, CopyKind Copy, int Seed)
{
    private const double RescaledDecades = 1;

    public string Name => Copy == CopyKind.Original ? Known.Name : $"{Known.Name} {Copy.ToString().ToLowerInvariant()} {Seed}";

    public LinearProgram Load(string folder)
    {
        LinearProgram problem = ProblemFile.Read(Path.Combine(folder, Known.File));
        return Copy switch
        {
            CopyKind.Original => problem,
            CopyKind.Dual => ProblemCopies.Disguise(ProblemCopies.Dual(problem), new Random(Seed), 0),
            _ => ProblemCopies.Disguise(problem, new Random(Seed), Copy == CopyKind.Rescaled ? RescaledDecades : 0),
        };
    }

    public double? Error(SolveResult result) =>
        result.Objective is { } objective && Known.Objective is { } expected ? KnownAnswer.RelativeError(objective, expected) : null;

    public Outcome Judge(SolveResult result)
    {
        if (!result.Status.IsAnswer()) return Outcome.Unsolved;

        // The dual of an infeasible problem is unbounded, or infeasible too.
        bool statusIsRight = result.Status == Known.Status
            || (Copy == CopyKind.Dual && Known.Status != SolveStatus.Optimal && result.Status != SolveStatus.Optimal);
        return !statusIsRight || Error(result) > KnownAnswer.Tolerance ? Outcome.Wrong : result.Verified ? Outcome.Solved : Outcome.Unverified;
    }
}
