namespace BatchSolver.Lp.Tests;

/// <summary>False claims that a check with plain absolute or plain relative tolerances would let through.</summary>
public sealed class VerifierTests
{
    [Theory]
    [InlineData("a row in tiny units", "min\n x\nst\n 1e-9 x >= 1e-9\nend", new[] { 0.0 }, new[] { 0.0 })]
    [InlineData("a tiny objective", "min\n -1e-9 x\nst\n x >= 0\nend", new[] { 0.0 }, new[] { 0.0 })]
    [InlineData("a tiny cost beside a usual one", "min\n -1e-8 x + y\nst\n x + y >= 0\nend", new[] { 0.0, 0 }, new[] { 0.0 })]
    [InlineData("huge values", "min\n 0 x + 0 y\nst\n x - y >= 1\n x - y <= 0\nend", new[] { 1e15, 1e15 }, new[] { 0.0, 0 })]
    [InlineData("a swallowed term", "min\n 0 x + 0 y + 0 z\nst\n x + y - z <= 0\nbounds\n y >= 1\nend", new[] { 1e17, 1, 1e17 }, new[] { 0.0 })]
    [InlineData("a swallowed cost", "min\n x + y - z\nst\n x - z = 0\nbounds\n y >= 1\nend", new[] { 1e17, 1, 1e17 }, new[] { 1.0 })]
    [InlineData("huge bounds", "min\n x - y\nst\n x - y >= 0\nbounds\n x <= 1e15\n y <= 1e15\nend", new[] { 1e15, 1e15 - 9 }, new[] { 1.0 })]
    [InlineData("huge duals", "max\n x\nst\n x - y = 0\n y - x = 0\nend", new[] { 0.0, 0 }, new[] { 1e18, 1e18 })]
    [InlineData("a big M", "min\n x + 0 y\nst\n x + 1e9 y >= 1\nbounds\n y = 0\nend", new[] { 0.0, 0 }, new[] { 0.0 })]
    [InlineData("a huge constant", "min\n x + 1e12\nst\n x >= 1\nend", new[] { 2.0 }, new[] { 1.0 })]
    [InlineData("a distant bound", "min\n x - y\nst\n x - 0.9999999 y >= 0\nbounds\n y <= 1e9\nend", new[] { 0.0, 0 }, new[] { 1.0 })]
    [InlineData("a cheap violation", "min\n 1e6 x - 1e6\nst\n x >= 1\nend", new[] { 0.9999999 }, new[] { 1e6 })]
    [InlineData("crossed bounds", "min\n 0 x\nst\n x >= 0\nbounds\n 1.0000001 <= x <= 1\nend", new[] { 1.0 }, new[] { 0.0 })]
    public void A_false_optimum_cannot_hide_behind(string cover, string text, double[] values, double[] duals) =>
        Assert.False(Check(text, new Answer(SolveStatus.Optimal) { Values = values, Duals = duals }).Passed, cover);

    [Theory]
    [InlineData("a tiny coefficient", "min\n x\nst\n 1e-12 x >= 1\nend", new[] { 1.0 })]
    [InlineData("nearly parallel rows", "min\n x\nst\n x - y >= 1\n x - 1.0000001 y <= 0\nend", new[] { 1.0, -1 })]
    [InlineData("a side that is not there", "min\n x\nst\n x >= -1\nend", new[] { -1.0 })]
    [InlineData("rounded data", "min\n x + y\nst\n x + y <= 0.3\nbounds\n x >= 0.1\n y >= 0.2\nend", new[] { -1.0 })]
    [InlineData("a large idle weight", "min\n u + v\nst\n u >= 0\n v >= 1e9\nbounds\n -1 <= u <= 0\nend", new[] { 1, 1e-30 })]
    [InlineData("a large idle weight", "min\n u + v\nst\n u >= 0\n v >= 1e9\nbounds\n -1 <= u <= 0\nend", new[] { 1, 1e-11 })]
    public void A_false_Farkas_ray_cannot_hide_behind(string cover, string text, double[] ray) =>
        Assert.False(Check(text, new Answer(SolveStatus.Infeasible) { FarkasRay = ray }).Passed, cover);

    [Theory]
    [InlineData("a tiny coefficient", "max\n x\nst\n 1e-12 x <= 1\nend", new[] { 1.0 })]
    [InlineData("a huge bound", "max\n x\nst\n x >= 0\nbounds\n x <= 1e18\nend", new[] { 1.0 })]
    [InlineData("a tiny component", "max\n x + 0 y\nst\n x - 1e12 y <= 0\nbounds\n y <= 1\nend", new[] { 1, 1e-12 })]
    [InlineData("nearly parallel rows", "max\n x + 0 y\nst\n x - y <= 1\n y - 0.9999999 x <= 0\nend", new[] { 1.0, 1 })]
    [InlineData("a large idle move", "max\n 0 u + 1e9 v + w\nst\n v <= 1\nbounds\n w <= 1\nend", new[] { 1, 1e-11, 0 })]
    public void A_false_unbounded_ray_cannot_hide_behind(string cover, string text, double[] ray) =>
        Assert.False(Check(text, new Answer(SolveStatus.Unbounded) { Values = new double[ray.Length], UnboundedRay = ray }).Passed, cover);

    [Fact]
    public void Small_components_that_are_a_proof_by_themselves_count()
    {
        const string Text = "min\n u + v\nst\n u >= 0\n v >= 2\n v <= 1\nbounds\n -1 <= u <= 0\nend";

        Assert.True(Check(Text, new Answer(SolveStatus.Infeasible) { FarkasRay = new[] { 1, 1e-11, -1e-11 } }).Passed);
    }

    [Fact]
    public void Rounding_noise_is_not_held_against_a_distant_bound()
    {
        var answer = new Answer(SolveStatus.Optimal) { Values = new[] { 1.0 }, Duals = new[] { 1 + 1e-15 } };
        Assert.Null(Check("min\n x\nst\n x >= 1\nbounds\n x <= 1e18\nend", answer).Reason);
    }

    [Fact]
    public void Crossed_bounds_prove_infeasibility_without_a_ray() =>
        Assert.True(Check("min\n x\nst\n x >= 0\nbounds\n 2 <= x <= 1\nend", new Answer(SolveStatus.Infeasible)).Passed);

    [Fact]
    public void The_verdict_gives_the_residuals_and_names_the_culprit_and_the_tolerance_decides()
    {
        LinearProgram problem = ProblemFile.ReadText("max\n x\nst\n limit: x <= 1\nend");
        var answer = new Answer(SolveStatus.Optimal) { Values = new[] { 1.0002 }, Duals = new[] { 1.0 } };
        Verdict verdict = Verifier.Check(problem, answer);

        Assert.Equal("row 'limit' is violated by 1.0e-4 (relative)", verdict.Reason);
        Assert.Equal(1e-4, verdict.PrimalResidual!.Value, 1e-7);
        Assert.Equal(0, verdict.DualResidual);
        Assert.Equal(1e-4, verdict.Gap!.Value, 1e-7);
        Assert.True(Verifier.Check(problem, answer, tolerance: 1e-3).Passed);
        Assert.Throws<ArgumentOutOfRangeException>(() => Verifier.Check(problem, answer, double.NaN));
    }

    private static Verdict Check(string text, Answer answer) => Verifier.Check(ProblemFile.ReadText(text), answer);
}
