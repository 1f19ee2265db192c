using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;
using BatchSolver.Methods.Projection;
using BatchSolver.Methods.Tests.Simplex;

namespace BatchSolver.Methods.Tests;

public sealed class CrashTests
{
    [Theory]
    [InlineData("accelerated:crash=on,engine=sparse")]
    [InlineData("accelerated:crash=on,engine=sparse,presolve=off")]
    [InlineData("modified:crash=on,engine=sparse,presolve=off")]
    [InlineData("rosen:crash=on,engine=sparse,presolve=off")]
    public void Awkward_problems_of_every_status_get_their_exact_answers(string variant)
    {
        MethodVariant method = MethodCatalog.BuiltIn.Parse(variant);

        string[] faults = [.. Enumerable.Range(1, 600).Select(seed => OracleCase.Cached(seed).Fault(method)).OfType<string>()];

        Assert.True(faults.Length == 0, $"{faults.Length} faults\n{string.Join('\n', faults.Take(8))}");
    }

    [Fact]
    public void A_long_degenerate_solve_begins_again_and_saves_most_of_its_work()
    {
        LinearProgram problem = DegenerateModels.LatinSquare(14);

        SolveResult usual = Solver.Solve(problem, "accelerated:recover=off");
        SolveResult plain = Solver.Solve(problem, "accelerated:crash=off");

        Assert.True(usual.Verified);
        Assert.Equal(plain.Objective!.Value, usual.Objective!.Value, 1e-6);
        Assert.InRange(usual.Work, 0, plain.Work / 2);
    }

    [Theory]
    [InlineData("accelerated", 6)]
    [InlineData("accelerated:release=exact", 10)]
    [InlineData("modified", 10)]
    [InlineData("rosen", 10)]
    public void Short_solves_and_the_papers_rules_keep_their_paths(string variant, int order)
    {
        LinearProgram problem = DegenerateModels.LatinSquare(order);

        SolveResult usual = Solver.Solve(problem, variant), plain = Solver.Solve(problem, Variants.With(variant, "crash=off"));

        Assert.Equal((plain.Iterations, plain.Updates, plain.Work), (usual.Iterations, usual.Updates, usual.Work));
    }

    [Fact]
    public void Tight_rows_that_depend_on_each_other_leave_a_working_set_that_is_optimal_already()
    {
        // Four rows meet at (1, 1), and the first two alone cannot carry the objective.
        LinearProgram problem = ProblemFile.ReadText(
            "max\n x + 3 y\nst\n x <= 1\n x + y <= 2\n x + 4 y <= 5\n y <= 1\nend");

        SolveResult result = Solver.Solve(problem, "accelerated:crash=on,engine=sparse,presolve=off,recover=off");

        Assert.Equal(4, result.Objective!.Value, 1e-9);
        Assert.InRange(result.Updates, 2, 3);
    }

    [Theory]
    [InlineData(10, 0)]
    [InlineData(20, 3)]
    public void A_chain_of_rows_that_is_nearly_dependent_loses_one_member(int length, int dropped)
    {
        LinearProgram problem = DoublingChains(count: 3, length);
        int size = problem.RowCount;
        var estimate = new Estimate(new double[size], new double[size], [.. Enumerable.Repeat((sbyte)1, size)]);
        using Workspace workspace = Workspace.Rent();
        var polytope = new Polytope(
            new ElasticProblem(problem), Metric.Of(problem, scale: false), estimate.Point, workspace, Stiffness.Hard);
        SolveContext context = RandomPolytope.Context(problem);
        var projector = new SparseProjector(new WorkingSet(polytope), context, canFallBack: false);

        new CrashStart(projector, estimate, context).FillWorkingSet();

        Assert.Equal(size - dropped, projector.WorkingSet.Count);
        Assert.All(
            projector.SampleMultipliers(5),
            sample => Assert.All(projector.Members.ToArray(), k => Assert.InRange(sample[k], -1e4, 1e4)));
    }

    /// <summary>Each variable is at most twice the one before it, so a chain's condition doubles with each row.</summary>
    private static LinearProgram DoublingChains(int count, int length)
    {
        var builder = new LinearProgramBuilder { Sense = ObjectiveSense.Maximize };
        for (int j = 0; j < count * length; j++)
        {
            builder.AddVariable(lower: double.NegativeInfinity, objective: 1);
            if (j % length == 0) builder.AddRow(null, double.NegativeInfinity, 0, [j], [1]);
            else builder.AddRow(null, double.NegativeInfinity, 0, [j, j - 1], [1, -2]);
        }

        return builder.Build();
    }
}
