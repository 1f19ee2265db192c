using BatchSolver.Lp;
using BatchSolver.Methods.Presolve;

namespace BatchSolver.Methods.Tests;

public sealed class ReductionTests
{
    /// <summary>Three rows and three variables that presolve can do nothing about. Each case adds to them.</summary>
    private static LinearProgram Core(string costs = "", string rows = "", string bounds = "", string inA = "", string inB = "") =>
        ProblemFile.ReadText($"""
            maximize
             5 x + 4 y + 6 z {costs}
            subject to
             a: 3 x + y + 2 z {inA} <= 30
             b: x + 3 y + 2.5 z {inB} <= 32
             c: 2 x + 2 y + 3 z <= 37
             {rows}
            bounds
             {bounds}
            end
            """);

    [Fact]
    public void A_problem_with_nothing_to_remove_is_not_copied() => Assert.Null(PostsolveTests.Reduce(Core()));

    [Theory]
    [InlineData("empty row", "", "0 x >= -1", "", "", "")]
    [InlineData("singleton row", "", "2 x <= 3", "", "", "")]
    [InlineData("forcing row", "+ 9 u + 9 v", "u + 2 v <= 0", "", "+ u + v", "+ u - v")]
    [InlineData("redundant row", "", "x + 4 y >= -1", "", "", "")]
    [InlineData("row that others imply", "", "x + 0.1 y + 0.1 z <= 13", "", "", "")]
    [InlineData("duplicate row", "", "-6 x - 2 y - 4 z >= -50", "", "", "")]
    [InlineData("empty column", "+ u", "", "u <= 4", "", "")]
    [InlineData("fixed column", "+ u", "", "u = 2", "+ u", "- u")]
    [InlineData("column that nothing stops", "- u", "", "", "+ u", "+ 2 u")]
    [InlineData("column that meets its rows for free", "", "x - y + u >= 40\n x + z + 2 u >= 50", "", "", "")]
    [InlineData("duplicate column", "+ u + 2 v", "", "u <= 1\n v <= 1", "+ u + 2 v", "- u - 2 v", 4)]
    [InlineData("outbid column", "+ 3 u + 5 v", "", "", "+ u + 2 v", "+ u + 2 v", 4)]
    [InlineData("column dominated through the duals", "+ 2 u + v", "", "", "+ u + v", "+ v", 4)]
    [InlineData("free singleton in an equality", "+ u", "x - y + z + 2 u = 3", "u free", "", "")]
    [InlineData("free singleton in an inequality", "+ u", "x - y + z + 2 u <= 3", "u free", "", "")]
    [InlineData("doubleton equality", "+ u", "x + 2 u = 8", "1 <= u <= 3", "+ u", "- u")]
    [InlineData("implied free column", "+ u", "u - x - y = 1", "", "+ u", "- 0.5 u")]
    public void Each_reduction_removes_its_part_and_restores_a_verified_optimum(
        string reduction, string costs, string rows, string bounds, string inA, string inB, int mostColumns = 3)
    {
        LinearProgram problem = Core(costs, rows, bounds, inA, inB);
        Reduction? reduced = PostsolveTests.Reduce(problem);

        Assert.NotNull(reduced);
        Assert.True(reduced.Problem.RowCount <= 3 && reduced.Problem.ColumnCount <= mostColumns, $"The {reduction} is still there.");
        Answer answer = PostsolveTests.SolveAndRestore(reduced);
        Assert.Null(Verifier.Check(problem, answer).Reason);
        Assert.Equal(ExactSolver.Solve(problem).Objective!.Value, problem.ObjectiveAt(answer.Values.Span), 1e-9);
    }

    [Theory]
    [InlineData("0 x >= 1")]
    [InlineData("x + y <= -1")]
    [InlineData("x >= 8\n y >= 7")]
    [InlineData("6 x + 2 y + 4 z >= 61")]
    [InlineData("x - y = 2\n y - z = 2\n x - z = 5")]
    public void Presolve_proves_a_contradiction_by_itself(string rows)
    {
        LinearProgram problem = Core(rows: rows);
        Reduction? reduction = PostsolveTests.Reduce(problem);

        Assert.Equal(SolveStatus.Infeasible, reduction?.Settled?.Status);
        Assert.Null(Verifier.Check(problem, PostsolveTests.SolveAndRestore(reduction!)).Reason);
    }

    [Theory]
    [MemberData(nameof(Variants.Methods), MemberType = typeof(Variants))]
    public void An_endless_column_is_not_called_unbounded_while_the_rest_is_infeasible(string method)
    {
        Assert.Equal(SolveStatus.Unbounded, Solver.Solve(Core("+ u", "x + y + z >= 10"), method).Status);
        Assert.Equal(SolveStatus.Infeasible, Solver.Solve(Core("+ u", "x + y + z >= 20"), method).Status);
    }

    [Fact]
    public void A_column_is_not_fixed_by_dual_bounds_that_came_from_itself()
    {
        LinearProgram problem = ProblemFile.ReadText("""
            minimize
             x1 + x2 - x3 + x4 - 2 x5 + 2 x6
            subject to
             -6 <= x1 + x2 - x3 - x4 + 2 x5 <= -5
             -3 x2 + 2 x3 + x4 - x5 + x6 = 0
            bounds
             -2 <= x1 <= 4
             -inf <= x2 <= 5
             x3 free
             x4 <= 1
             x5 free
             -inf <= x6 <= 2
            end
            """);
        Answer answer = PostsolveTests.SolveAndRestore(PostsolveTests.Reduce(problem)!);

        Assert.Equal((SolveStatus.Unbounded, null), (answer.Status, Verifier.Check(problem, answer).Reason));
    }

    [Theory]
    [InlineData("tangent:variables=8,constraints=80")]
    [InlineData("chebyshev:variables=6,constraints=2000")]
    [InlineData("ellipsoid:variables=3,constraints=5000")]
    [InlineData("packing:variables=60,constraints=60")]
    public void A_full_matrix_is_passed_over_without_reading_it(string recipe)
    {
        LinearProgram problem = ProblemRecipe.Parse(recipe).Generate();
        SolveContext context = Context(problem);

        Assert.Null(Presolver.Reduce(problem, context));
        Assert.Equal(0, context.Work);
    }

    [Fact]
    public void A_long_chain_beside_a_dense_row_takes_linear_work()
    {
        LinearProgram problem = Chain(20_000);
        SolveContext context = Context(problem);
        Reduction? reduction = Presolver.Reduce(problem, context);

        Assert.NotNull(reduction?.Settled);
        Assert.Null(Verifier.Check(problem, PostsolveTests.SolveAndRestore(reduction)).Reason);
        Assert.InRange(context.Work, 1, 40L * problem.NonzeroCount);
    }

    [Fact]
    public void Cancelling_stops_presolve_part_way()
    {
        LinearProgram problem = Chain(20_000);
        Assert.InRange(PostsolveTests.Reduce(problem, null, new CancellationToken(true))?.Problem.ColumnCount ?? 20_000, 10_000, 20_000);
    }

    private static SolveContext Context(LinearProgram problem) =>
        new(problem, MethodCatalog.BuiltIn.Parse(Solver.DefaultMethod), new SolveOptions(), CancellationToken.None);

    private static LinearProgram Chain(int length)
    {
        var builder = new LinearProgramBuilder { Sense = ObjectiveSense.Maximize };
        for (int j = 0; j < length; j++) builder.AddVariable(objective: 1);
        builder.AddRow(null, double.NegativeInfinity, 1e9, [.. Enumerable.Range(0, length)], [.. Enumerable.Repeat(1.0, length)]);
        for (int j = 1; j < length; j++) builder.AddRow(null, 1, 1, [j, j - 1], [1, -1]);
        return builder.Build();
    }
}
