using BatchSolver.Lp;
using BatchSolver.Methods;

namespace BatchSolver.Peers.Tests;

public class PeerAnswerTests
{
    // A proof that the verifier accepts is right whichever solver found it.
    private static readonly Lazy<(LinearProgram Problem, SolveResult Result)[]> RandomProblems = new(() =>
    [
        .. Enumerable.Range(0, 150).Select(Samples.Random)
            .Select(problem => (Problem: problem, Result: Samples.Solve(problem, "highs:presolve=off")))
            .Where(known => known.Result.Verified),
    ]);

    public static TheoryData<string> Peers => [.. Samples.Peers];

    public static TheoryData<string> Variants => [.. Samples.Variants];

    [Theory]
    [MemberData(nameof(Variants))]
    public void Values_and_duals_follow_our_conventions(string method)
    {
        SolveResult result = Samples.Solve(Samples.Workshop(), method);

        Assert.True(result.Verified, result.Answer.Message);
        double[] expected = [46, 2, 6, 0, 1, 0, 3];
        double[] found =
        [
            result.Objective!.Value, result.Value("x"), result.Value("y"), result.Dual("loose"), result.Dual("hours"),
            result.ReducedCost("x"), result.ReducedCost("y"),
        ];
        Assert.Equal(expected, found, (left, right) => Math.Abs(left - right) < 1e-6);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void No_status_is_wrong_on_small_random_problems(string method)
    {
        // PDLP, and without presolve HiGHS's interior point, circle on a few problems that have no optimum.
        bool circles = method.StartsWith("pdlp", StringComparison.Ordinal)
            || method.StartsWith("highs-ipm:presolve=off", StringComparison.Ordinal);
        int allowedUnfinished = circles ? RandomProblems.Value.Length / 10 : 0;
        int unfinished = 0;
        Assert.All(RandomProblems.Value, known =>
        {
            SolveResult result = Samples.Solve(known.Problem, method, new SolveOptions { IterationLimit = 10_000 });
            if (!result.Status.IsAnswer() && ++unfinished <= allowedUnfinished) return;
            Assert.Equal(known.Result.Status, result.Status);
            Assert.Equal(known.Result.Objective ?? 0, result.Objective ?? 0, 1e-5);
            Assert.True(result.Verified || result.Status == SolveStatus.Infeasible, result.Answer.Message);
        });
        Assert.Equal(3, RandomProblems.Value.DistinctBy(known => known.Result.Status).Count());
    }

    [Theory]
    [InlineData("highs")]
    [InlineData("highs-ipm")]
    [InlineData("clp")]
    [InlineData("clp:dualize=on")]
    [InlineData("glop")]
    public void Small_Netlib_problems_match_their_known_answers(string method)
    {
        TestData.Require("expected.tsv");
        KnownAnswer[] small = [.. KnownAnswer.ReadAll(TestData.Folder).Where(known => known.Nonzeros <= 1000)];
        Assert.NotEmpty(small);
        Assert.All(small, known =>
        {
            SolveResult result = Samples.Solve(ProblemFile.Read(TestData.Require(known.File)), method);
            Assert.Equal(known.Status, result.Status);
            if (known.Objective is not { } objective) return;
            Assert.True(result.Verified, result.Answer.Message);
            Assert.InRange(KnownAnswer.RelativeError(result.Objective!.Value, objective), 0, KnownAnswer.Tolerance);
        });
    }

    [Fact]
    public void CLP_finishes_an_answer_that_holds_only_in_its_own_scaling()
    {
        SolveResult result = Samples.Solve(Samples.Generate("chebyshev:variables=30,constraints=4000,seed=2"), "clp:dualize=on");

        Assert.True(result.Verified, result.Answer.Message);
    }

    [Theory]
    [InlineData("highs", true)]
    [InlineData("highs-ipm", true)]
    [InlineData("highs:dualize=on", true)]
    [InlineData("clp:presolve=off", true)]
    [InlineData("glop", false)]
    public void Infeasible_is_verified_only_with_a_certificate(string method, bool offersCertificate)
    {
        var builder = new LinearProgramBuilder();
        builder.AddVariable("x", objective: 1);
        builder.AddVariable("y", objective: 1);
        builder.AddRow("few", -Samples.Infinity, 1, [0, 1], [1.0, 2.0]);
        builder.AddRow("many", 5, Samples.Infinity, [0, 1], [2.0, 1.0]);

        SolveResult result = Samples.Solve(builder.Build(), method);

        Assert.Equal((SolveStatus.Infeasible, offersCertificate), (result.Status, result.Verified));
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Crossed_bounds_are_infeasible(string method)
    {
        var builder = new LinearProgramBuilder();
        builder.AddVariable("x", 2, 1, 1);
        builder.AddRow("r", 0, 9, [0], [1.0]);

        SolveResult result = Samples.Solve(builder.Build(), method);

        Assert.Equal((SolveStatus.Infeasible, true), (result.Status, result.Verified));
    }

    [Theory]
    [MemberData(nameof(Peers))]
    public void The_solvers_own_version_and_costs_are_recorded(string method)
    {
        SolveResult result = Samples.Solve(Samples.Generate("tangent:variables=8,constraints=80"), method);

        Assert.Matches($@"(?i)^{method.Split('-')[0]} .*\d+\.\d+\.\d+$", result.SolverVersion);
        Assert.True(result is { Verified: true, Iterations: > 0, Seconds: > 0, CpuSeconds: > 0 });
    }

    [Theory]
    [MemberData(nameof(Peers))]
    public void The_iteration_limit_is_passed_on(string method)
    {
        SolveResult result =
            Samples.Solve(Samples.Generate("packing:variables=60,constraints=60"), method, new SolveOptions { IterationLimit = 2 });

        Assert.Equal((SolveStatus.IterationLimit, 2), (result.Status, result.Iterations));
    }

    [Theory]
    [MemberData(nameof(Peers))]
    public void No_answer_counts_after_the_time_limit(string method)
    {
        SolveResult result =
            Samples.Solve(Samples.Generate("tangent:variables=30,constraints=300"), method, new SolveOptions { TimeLimit = 1e-5 });

        Assert.Equal((SolveStatus.TimeLimit, null), (result.Status, result.Objective));
    }

    [Theory]
    [InlineData("highs")]
    [InlineData("clp")]
    [InlineData("glop")]
    [InlineData("pdlp")]
    public void The_time_limit_is_passed_on(string method)
    {
        // CLP reads a clock that can stand still for a scheduler's tick, so the whole solve must last many of those.
        LinearProgram problem = Samples.Generate("tangent:variables=100,constraints=1000");

        SolveResult hurried = Samples.Solve(problem, method, new SolveOptions { TimeLimit = 1e-5 });

        Assert.InRange(hurried.Iterations, 0, Samples.Solve(problem, method).Iterations - 1);
    }

    [Theory]
    [InlineData("highs")]
    [InlineData("clp")]
    [InlineData("glop")]
    [InlineData("pdlp")]
    public void Presolve_is_passed_on(string method)
    {
        var builder = new LinearProgramBuilder();
        for (int j = 0; j < 10; j++)
        {
            builder.AddVariable(objective: -1);
            for (int bound = 1; bound <= 3; bound++) builder.AddRow(null, -Samples.Infinity, bound + j, [j], [bound * bound]);
        }

        LinearProgram onlySingletonRows = builder.Build();
        Assert.Equal(0, Samples.Solve(onlySingletonRows, $"{method}:presolve=on").Iterations);
        Assert.NotEqual(0, Samples.Solve(onlySingletonRows, $"{method}:presolve=off").Iterations);
    }
}
