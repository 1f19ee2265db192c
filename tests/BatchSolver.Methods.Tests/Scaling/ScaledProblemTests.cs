using BatchSolver.Lp;
using BatchSolver.Methods.Scaling;

namespace BatchSolver.Methods.Tests.Scaling;

public class ScaledProblemTests
{
    public static TheoryData<string> Recipes =>
        ["transport:variables=100", "planted:variables=60,constraints=40", "packing:variables=20,constraints=31"];

    [Theory]
    [MemberData(nameof(Recipes))]
    public void Scaling_undoes_a_choice_of_units_and_rounds_nothing(string recipe)
    {
        LinearProgram plain = ProblemRecipe.Parse(recipe).Generate(), problem = ProblemCopies.Disguise(plain, new Random(1), decades: 5);

        var scaled = ScaledProblem.Of(problem, enabled: true);

        Assert.All(scaled.RowFactors.Concat(scaled.ColumnFactors), factor => Assert.True(double.IsPow2(factor)));
        Assert.InRange(Spread(scaled.Problem), 1, 64 * Spread(plain));
        SparseMatrix rows = scaled.Problem.Matrix.Transpose();
        Assert.All(Enumerable.Range(0, problem.RowCount), i => Assert.InRange(rows.Values(i).ToArray().Max(Math.Abs), 0.7, 1.5));
    }

    [Theory]
    [MemberData(nameof(Recipes))]
    public void An_unscaled_optimum_is_one_of_the_original(string recipe)
    {
        LinearProgram problem = ProblemCopies.Disguise(ProblemRecipe.Parse(recipe).Generate(), new Random(2), decades: 2);
        var scaled = ScaledProblem.Of(problem, enabled: true);
        SolveResult result = Solver.Solve(scaled.Problem, "simplex");

        Answer answer = scaled.Unscale(result.Answer);

        Assert.True(Verifier.Check(problem, answer).Passed);
        Assert.Equal(result.Objective, problem.ObjectiveAt(answer.Values.Span));
        Assert.Equal(result.Answer.Values.ToArray(), scaled.ScaleStart(answer.Values.Span));
    }

    [Theory]
    [InlineData("min\n x\nst\n 1000 x + 0.01 y <= 1\n x + 0.00001 y >= 1\nend", SolveStatus.Infeasible)]
    [InlineData("max\n x\nst\n 1000 x - 0.01 y = 1\n x - 0.001 z = 0\nend", SolveStatus.Unbounded)]
    public void An_unscaled_ray_proves_the_same_of_the_original(string text, SolveStatus status)
    {
        LinearProgram problem = ProblemFile.ReadText(text);
        var scaled = ScaledProblem.Of(problem, enabled: true);
        Answer answer = Solver.Solve(scaled.Problem, "simplex").Answer;

        Assert.Equal(status, answer.Status);
        Assert.False(Verifier.Check(problem, answer).Passed);
        Assert.True(Verifier.Check(problem, scaled.Unscale(answer)).Passed);
    }

    [Fact]
    public void Columns_that_are_alike_keep_their_units()
    {
        LinearProgram problem = ProblemRecipe.Parse("tangent:variables=30,constraints=300").Generate();

        Assert.All(ScaledProblem.Of(problem, enabled: true).ColumnFactors, factor => Assert.Equal(1, factor));
    }

    private static double Spread(LinearProgram problem)
    {
        double[] sizes = [.. problem.Matrix.Entries.Take(problem.NonzeroCount).Select(Math.Abs)];
        return sizes.Max() / sizes.Min();
    }
}
