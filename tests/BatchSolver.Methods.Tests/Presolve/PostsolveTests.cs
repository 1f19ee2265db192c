using BatchSolver.Lp;
using BatchSolver.Methods.Presolve;

namespace BatchSolver.Methods.Tests;

/// <summary>These leave out the clean-up, which would hide a faulty step by solving the original problem again.</summary>
public sealed class PostsolveTests
{
    internal static Reduction? Reduce(LinearProgram problem, double[]? start = null, CancellationToken cancellation = default) =>
        Presolver.Reduce(
            problem, new SolveContext(problem, MethodCatalog.BuiltIn.Parse(Solver.DefaultMethod), new SolveOptions { Start = start }, cancellation));

    internal static Answer SolveAndRestore(Reduction reduction) =>
        reduction.Restore(reduction.Settled ?? Solver.Solve(reduction.Problem, "dual-simplex:presolve=off").Answer);

    [Theory]
    [InlineData(6, 7000, 0)]
    [InlineData(12, 5000, 0)]
    [InlineData(50, 500, 0)]
    [InlineData(12, 3000, 3)]
    public void Restored_optima_and_rays_pass_the_verifier(int largestSide, int seeds, double decades)
    {
        var faults = new List<string>();
        var seen = new HashSet<SolveStatus>();
        for (int seed = 1; seed <= seeds; seed++)
        {
            LinearProgram problem = ProblemCopies.Disguise(new AwkwardProblem(seed, largestSide).Problem, new Random(seed), decades);
            if (Reduce(problem) is not { } reduction) continue;

            Answer answer = SolveAndRestore(reduction);
            seen.Add(answer.Status);
            if (Verifier.Check(problem, answer).Reason is { } reason) faults.Add($"seed {seed}, {answer.Status}: {reason} {answer.Message}");
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults\n{string.Join('\n', faults.Take(10))}");
        Assert.Equal(3, seen.Count);
    }

    [Fact]
    public void The_reduced_problem_has_the_sense_and_the_optimum_of_the_original()
    {
        foreach (OracleCase known in Enumerable.Range(1, 1000).Select(OracleCase.Cached).Where(known => !known.IsBadlyScaled))
        {
            if (Reduce(known.Problem) is not { } reduction || known.Exact.Objective is not { } objective) continue;

            Assert.Equal(known.Problem.Sense, reduction.Problem.Sense);
            Assert.Equal(objective, Solver.Solve(reduction.Problem, "dual-simplex:presolve=off").Objective!.Value, 1e-8);
        }
    }

    [Fact]
    public void A_feasible_start_stays_feasible_and_gets_no_worse()
    {
        for (int seed = 1; seed <= 5000; seed++)
        {
            var awkward = new AwkwardProblem(seed, 12);
            if (awkward.FeasiblePoint.Length == 0 || Reduce(awkward.Problem, awkward.FeasiblePoint) is not { } reduction) continue;

            double[] start = reduction.ReduceStart(awkward.FeasiblePoint);
            var claim = new Answer(SolveStatus.Optimal) { Values = start, Duals = new double[reduction.Problem.RowCount] };
            Assert.True(Verifier.Check(reduction.Problem, claim).PrimalResidual < 1e-9, $"seed {seed} is cut off");

            double change = reduction.Problem.ObjectiveAt(start) - awkward.Problem.ObjectiveAt(awkward.FeasiblePoint);
            Assert.True((awkward.Problem.Sense == ObjectiveSense.Minimize ? change : -change) < 1e-9, $"seed {seed} got worse");
        }
    }
}
