using BatchSolver.Lp;
using BatchSolver.Methods.Simplex;

namespace BatchSolver.Methods.Tests.Simplex;

public class GradientStartTests
{
    private const string Gradient = "simplex:crash=gradient";

    [Fact]
    public void An_estimate_saves_most_pivots_and_ends_at_a_vertex()
    {
        LinearProgram problem = DegenerateModels.LatinSquare(10);

        SolveResult estimated = Solver.Solve(problem, Gradient), plain = Solver.Solve(problem, "simplex");

        Assert.True(estimated.Verified);
        Assert.Equal(plain.Objective!.Value, estimated.Objective!.Value, 1e-6);
        Assert.InRange(estimated.Iterations, 0, plain.Iterations / 4);
        Assert.InRange(estimated.Answer.Values.ToArray().Count(value => value > 1e-9), 1, problem.RowCount);
    }

    [Fact]
    public void Most_columns_of_a_wide_problem_go_to_sleep_and_the_estimate_is_still_the_whole_problems()
    {
        const int Looks = 20, LeastStepsPerLook = 120;
        LinearProgram problem = ProblemRecipe.Parse("transport:variables=10000").Generate();
        var form = new StandardForm(problem, scale: true);
        var start = new GradientStart(form);
        SolveContext context = RandomPolytope.Context(problem);

        for (int look = 0; look < Looks; look++) Assert.True(start.TryImprove(context));

        double optimum = Solver.Solve(problem, "dual-simplex").Objective!.Value;
        Assert.Equal(optimum, form.OriginalObjective(RandomPolytope.Dot(start.Values, form.Cost)), 1e-3 * optimum);
        Assert.InRange(start.Effort, 1, Looks * LeastStepsPerLook / 2);
    }

    [Fact]
    public void An_estimate_that_fails_a_short_trial_goes_on_from_there_in_a_longer_one()
    {
        LinearProgram problem = ProblemRecipe.Parse("transport:variables=10000").Generate();
        var form = new StandardForm(problem, scale: true);
        GradientStart resumed = new(form), unbroken = new(form);
        SolveContext context = RandomPolytope.Context(problem);

        Assert.False(resumed.TryReach(trialEffort: 1, context));
        Assert.True(resumed.TryReach(trialEffort: 6000, context));
        Assert.True(unbroken.TryReach(trialEffort: 6000, context));

        Assert.Equal(unbroken.Effort, resumed.Effort);
        Assert.Equal(unbroken.Values, resumed.Values);
    }

    [Theory]
    [InlineData(Gradient)]
    [InlineData($"{Gradient},presolve=off")]
    public void Awkward_problems_of_every_status_get_their_exact_answers(string variant)
    {
        MethodVariant method = MethodCatalog.BuiltIn.Parse(variant);

        Assert.Empty(Enumerable.Range(1, 600).Select(seed => OracleCase.Cached(seed).Fault(method)).OfType<string>());
    }
}
