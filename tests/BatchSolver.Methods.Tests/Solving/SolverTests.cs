using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

public sealed class SolverTests
{
    private static readonly Answer Optimum = new(SolveStatus.Optimal) { Values = new[] { 4.0, 0 }, Duals = new[] { 1.0 } };

    [Fact]
    public void An_added_method_gets_its_options_and_its_answer_is_verified()
    {
        string? mood = null;
        SolveResult result = ScriptedMethod.Run(
            context =>
            {
                mood = context.Option("mood");
                return Optimum;
            },
            variant: "scripted:mood=wild");

        Assert.Equal(("wild", true, 4, 1), (mood, result.Verified, result.Objective, result.Dual("r")));
    }

    [Fact]
    public void A_false_claim_ends_inaccurate_with_the_reason()
    {
        SolveResult result = ScriptedMethod.Run(_ => Optimum with { Values = new[] { 5.0, 0 } });

        Assert.Equal((SolveStatus.Inaccurate, false, null), (result.Status, result.Verified, result.Objective));
        Assert.Contains("row 'r' is violated", result.Answer.Message);
    }

    [Fact]
    public void Asking_for_what_a_result_lacks_is_a_clear_error()
    {
        SolveResult result = ScriptedMethod.Run(_ => Optimum);

        Assert.Contains("Farkas", Assert.Throws<InvalidOperationException>(() => result.FarkasWeight("r")).Message);
        Assert.Contains("'q'", Assert.Throws<KeyNotFoundException>(() => result.Value("q")).Message);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1.0, double.NaN)]
    [InlineData(1.0, 2.0, 3.0)]
    public void A_start_of_the_wrong_length_or_not_finite_is_refused(params double[] start) =>
        Assert.Throws<ArgumentException>(() => ScriptedMethod.Run(_ => Optimum, new SolveOptions { Start = start }));

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void The_time_limit_ends_a_loop_whether_or_not_it_counts_work(int work)
    {
        SolveResult result = ScriptedMethod.Run(
            context =>
            {
                SolveStatus status;
                while (!context.ShouldStop(out status)) context.CountWork(work);
                return new Answer(status);
            },
            new SolveOptions { TimeLimit = 0.01 });

        Assert.Equal(SolveStatus.TimeLimit, result.Status);
        Assert.True(result.Seconds >= 0.01);
    }
}
