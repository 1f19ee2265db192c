using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

/// <summary>The part of the conformance sets that is quick enough for every build; infra/conformance.sh runs all of them.</summary>
public sealed class ConformanceTests
{
    private static readonly SolveOptions Limits = new() { IterationLimit = 1_000_000 };

    [Theory]
    [MemberData(nameof(Variants.Methods), MemberType = typeof(Variants))]
    public void Solves_the_small_Netlib_problems_with_and_without_presolve(string method)
    {
        KnownAnswer[] small = Known(known => known is { Status: SolveStatus.Optimal, Rows: <= 500, Columns: <= 500 });
        Assert.True(small.Length >= 25);
        Assert.All(small, known => AssertSolves(known, Read(known), method));
        Assert.All(small, known => AssertSolves(known, Read(known), $"{method}:presolve=off"));
    }

    [Theory]
    [InlineData("accelerated")]
    [InlineData("dual-simplex")]
    public void Solves_the_middle_Netlib_problems(string method) =>
        Assert.All(
            Known(known => known is { Status: SolveStatus.Optimal, Nonzeros: <= 5000 } and not { Rows: <= 500, Columns: <= 500 }),
            known => AssertSolves(known, Read(known), method));

    // cplex2 is infeasible by less than any solver's tolerance.
    [Theory]
    [MemberData(nameof(Variants.Methods), MemberType = typeof(Variants))]
    public void Proves_the_small_infeasible_problems_infeasible(string method) =>
        Assert.All(
            Known(known => known is { Status: SolveStatus.Infeasible, Nonzeros: <= 2500, Name: not "infeasible/cplex2" }),
            known => AssertSolves(known, Read(known), method));

    [Theory]
    [MemberData(nameof(Variants.Methods), MemberType = typeof(Variants))]
    public void Solves_rescaled_and_dual_copies(string method) =>
        Assert.All(Known(known => known is { Status: SolveStatus.Optimal, Nonzeros: <= 1200 }), known =>
        {
            AssertSolves(known, ProblemCopies.Disguise(Read(known), new Random(1), decades: 2), method);
            AssertSolves(known, ProblemCopies.Dual(Read(known)), method);
        });

    private static KnownAnswer[] Known(Func<KnownAnswer, bool> chosen)
    {
        TestData.Require("expected.tsv");
        KnownAnswer[] known = [.. KnownAnswer.ReadAll(TestData.Folder).Where(chosen)];
        Assert.NotEmpty(known);
        return known;
    }

    private static LinearProgram Read(KnownAnswer known) => ProblemFile.Read(TestData.Require(known.File));

    private static void AssertSolves(KnownAnswer known, LinearProgram problem, string method)
    {
        SolveResult result = Solver.Solve(problem, method, Limits);
        Assert.True(result.Verified && result.Status == known.Status, $"{method}: {result.Status.ToText()}. {result.Answer.Message}");
        Assert.InRange(KnownAnswer.RelativeError(result.Objective ?? 0, known.Objective ?? 0), 0, KnownAnswer.Tolerance);
    }
}
