namespace BatchSolver.Lp.Tests;

/// <summary>The verifier accepts planted answers and rejects them once spoiled, however the problem is scaled.</summary>
public sealed class SpoiledAnswerTests
{
    public static TheoryData<double> Decades => [0, 3, 9];

    [Theory]
    [MemberData(nameof(Decades))]
    public void Optima(double decades) => ForSeeds(decades, planted =>
    {
        (LinearProgram problem, Answer answer) = planted.Optimum();
        Accepts(problem, answer);
        Accepts(problem, answer with { ReducedCosts = default });
        Rejects(problem, answer with { Values = planted.Spoil(answer.Values, 1e-2) });
        Rejects(problem, answer with { Duals = planted.Spoil(answer.Duals, 1e-3), ReducedCosts = default });
        Rejects(problem, answer with { Duals = Times(answer.Duals, -1) });
        Rejects(problem, answer with { ReducedCosts = problem.Objective.ToArray() });
        Rejects(problem, answer with { Status = SolveStatus.Infeasible, FarkasRay = answer.Duals });
        Rejects(problem, answer with { Status = SolveStatus.Unbounded, UnboundedRay = answer.Values });
    });

    [Theory]
    [MemberData(nameof(Decades))]
    public void Farkas_rays(double decades) => ForSeeds(decades, planted =>
    {
        (LinearProgram problem, Answer answer) = planted.Infeasible(margin: 1e-3);
        Accepts(problem, answer);
        Accepts(problem, answer with { FarkasRay = Times(answer.FarkasRay, 1e-200) });
        Rejects(problem, answer with { FarkasRay = Times(answer.FarkasRay, -1) });
        Rejects(problem, answer with { FarkasRay = Times(answer.FarkasRay, 0) });
        Rejects(problem, answer with { FarkasRay = Times(planted.Spoil(answer.FarkasRay, 1e-6), 1e-30) });

        (problem, answer) = planted.Infeasible(margin: 0);
        Rejects(problem, answer);
    });

    [Theory]
    [MemberData(nameof(Decades))]
    public void Unbounded_rays(double decades) => ForSeeds(decades, planted =>
    {
        (LinearProgram problem, Answer answer) = planted.Unbounded(gain: 1);
        Accepts(problem, answer);
        Accepts(problem, answer with { UnboundedRay = Times(answer.UnboundedRay, 1e-200) });
        Rejects(problem, answer with { UnboundedRay = Times(answer.UnboundedRay, -1) });
        Rejects(problem, answer with { UnboundedRay = Times(answer.UnboundedRay, 0) });
        Rejects(problem, answer with { Values = answer.Values.ToArray().Zip(answer.UnboundedRay.ToArray(), (x, ray) => x - ray).ToArray() });

        (problem, answer) = planted.Unbounded(gain: 0);
        Rejects(problem, answer);
    });

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e308)]
    public void Numbers_that_are_not_finite_or_overflow(double share) => ForSeeds(0, planted =>
    {
        double[] Ruin(ReadOnlyMemory<double> numbers) => [share, .. numbers.Span[1..]];

        (LinearProgram problem, Answer answer) = planted.Optimum();
        Rejects(problem, answer with { Values = Ruin(answer.Values) });
        Rejects(problem, answer with { Duals = Ruin(answer.Duals) });
        Rejects(problem, answer with { ReducedCosts = Ruin(answer.ReducedCosts) });
        (problem, answer) = planted.Infeasible(1);
        Rejects(problem, answer with { FarkasRay = Ruin(answer.FarkasRay) });
    });

    [Fact]
    public void Missing_and_surplus_numbers() => ForSeeds(0, planted =>
    {
        (LinearProgram problem, Answer answer) = planted.Optimum();
        Rejects(problem, answer with { Values = answer.Values[1..] });
        Rejects(problem, answer with { Duals = default });
        Rejects(problem, answer with { ReducedCosts = new double[problem.ColumnCount + 1] });
        Rejects(problem, answer with { Status = SolveStatus.Infeasible });
        Rejects(problem, answer with { Status = SolveStatus.Unbounded });
        Rejects(problem, answer with { Status = SolveStatus.TimeLimit });
    });

    private static void ForSeeds(double decades, Action<PlantedAnswer> check) =>
        Assert.All(Enumerable.Range(1, 300), seed => check(new PlantedAnswer(seed, decades)));

    private static double[] Times(ReadOnlyMemory<double> numbers, double factor) => [.. numbers.ToArray().Select(number => number * factor)];

    private static void Accepts(LinearProgram problem, Answer answer) =>
        Assert.True(Verifier.Check(problem, answer) is { Passed: true, Reason: null }, Verifier.Check(problem, answer).Reason);

    private static void Rejects(LinearProgram problem, Answer answer)
    {
        Verdict verdict = Verifier.Check(problem, answer);
        Assert.False(verdict.Passed);
        Assert.NotNull(verdict.Reason);
        Assert.All([verdict.PrimalResidual, verdict.DualResidual, verdict.Gap], residual => Assert.True(double.IsFinite(residual ?? 0)));
    }
}
