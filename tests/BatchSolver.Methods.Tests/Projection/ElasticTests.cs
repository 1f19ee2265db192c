using BatchSolver.Lp;
using BatchSolver.Methods.Projection;

namespace BatchSolver.Methods.Tests;

public sealed class ElasticTests
{
    private const string Median = "min\n u1 + v1 + u2 + v2 + u3 + v3 + u4 + v4 + u5 + v5\nst\n x + u1 - v1 = 1\n x + u2 - v2 = 2\n"
        + " x + u3 - v3 = 3\n x + u4 - v4 = 4\n x + u5 - v5 = 50\nbounds\n x free\nend";

    private static readonly Lazy<OracleCase[]> SmallCases = new(() =>
    [
        .. Enumerable.Range(1, 500).Select(seed => Case(seed, ElasticProblems.WithSlacks(seed, 7), ExactSolver.Solve)),
        .. Enumerable.Range(1, 500).Select(seed => Case(seed, ElasticProblems.Wide(seed, 14), ExactSolver.Solve)),
        .. Enumerable.Range(1, 500).Select(OracleCase.Cached).Where(known => !known.IsBadlyScaled),
    ]);

    [Theory]
    [InlineData("accelerated:elastic=on,dualize=off")]
    [InlineData("accelerated:dualize=on")]
    [InlineData("modified:elastic=on")]
    [InlineData("modified:dualize=on")]
    [InlineData("rosen:elastic=on")]
    [InlineData("rosen:dualize=on")]
    public void Either_form_agrees_with_exact_arithmetic_in_every_engine_without_a_remedy(string variant) =>
        AssertRight(Variants.Crossed($"{variant},presolve=off,recover=off", "engine"), SmallCases.Value);

    [Fact]
    public void The_small_problems_have_every_status_in_plenty()
    {
        foreach (OracleCase[] kind in SmallCases.Value.Chunk(500).Take(2))
        {
            Dictionary<SolveStatus, int> counts = kind.CountBy(known => known.Exact.Status).ToDictionary();
            Assert.Equal(3, counts.Count);
            Assert.All(counts.Values, count => Assert.True(count > 25));
        }
    }

    [Fact]
    public void Large_problems_full_of_ties_end_as_the_dual_simplex_method_does() => AssertRight(
        ["accelerated:recover=off", "accelerated:engine=dense,recover=off", "modified:elastic=auto,dualize=auto,recover=off"],
        Enumerable.Range(1, 60).SelectMany(seed =>
            new[] { Case(seed, ElasticProblems.WithSlacks(seed, 400), BySimplex), Case(seed, ElasticProblems.Wide(seed, 800), BySimplex) }));

    [Theory]
    [InlineData("regression:features=12,observations=600,data=collinear,quantile=0.9", nameof(FormKind.Slacks))]
    [InlineData("cvar:assets=15,samples=400", nameof(FormKind.Slacks))]
    [InlineData("knapsack:variables=600,constraints=14", nameof(FormKind.Dual))]
    [InlineData("envelopment:inputs=3,units=300", nameof(FormKind.Dual))]
    [InlineData("control:masses=4,horizon=12", nameof(FormKind.AsGiven))]
    [InlineData("lowpass:variables=21,constraints=500", nameof(FormKind.AsGiven))]
    public void Problems_from_practice_are_recognised_and_solved_in_fewer_iterations(string recipe, string form)
    {
        OracleCase[] cases = [.. Enumerable.Range(1, 5).Select(seed => Case(seed, ProblemRecipe.Parse(recipe).WithSeed(seed).Generate(), BySimplex))];
        var usual = new ProjectionSettings(ReleaseRule.Selective, null, Engine.Auto, Scale: true) { Elastic = Use.Auto, Dualize = Use.Auto };
        long Iterations(string variant) => cases.Sum(known => Solver.Solve(known.Problem, variant).Iterations);

        Assert.Equal(form, FormChoice.For(cases[0].Problem, usual, hasStart: false).Kind.ToString());
        AssertRight(["accelerated:recover=off"], cases);
        Assert.True(Iterations("accelerated") < Iterations("accelerated:elastic=off,dualize=off"));
    }

    [Fact]
    public void Two_opposite_columns_take_one_dimension()
    {
        LinearProgram problem = ProblemFile.ReadText(
            "min\n p + m + 3 s + 3 t\nst\n 2 p - 2 m + s >= 1\n m - p + t >= 2\nend");
        SolveResult result = Solver.Solve(problem, "accelerated:elastic=on,presolve=off,recover=off");

        Assert.Equal(1, Form.Of(problem, FormKind.Slacks).Problem.Hard.ColumnCount);
        Assert.Equal(8, result.Objective!.Value, 1e-9);
    }

    [Fact]
    public void One_step_goes_through_two_breakpoints_to_the_median()
    {
        SolveResult result = Solver.Solve(
            ProblemFile.ReadText(Median), "accelerated:elastic=on,presolve=off", new SolveOptions { Trace = TraceLevel.Full });

        TraceEntry step = Assert.Single(result.Trace!.Entries);
        Assert.Equal((3, 2), (result.Value("x"), step.Crossed));
        Assert.Equal(51, step.State.Objective, 1e-9);
    }

    [Theory]
    [InlineData("regression:features=6,observations=300")]
    [InlineData("cvar:assets=8,samples=200")]
    [InlineData("knapsack:variables=300,constraints=5")]
    public void The_traced_objective_only_improves_and_ends_at_the_optimum(string recipe)
    {
        SolveResult result = Solver.Solve(
            ProblemRecipe.Parse(recipe).Generate(), options: new SolveOptions { Trace = TraceLevel.Full });
        double[] objectives = [.. result.Trace!.Entries.Where(entry => entry.State.Phase == Phase.Optimality).Select(entry => entry.State.Objective)];
        double[] distances = [.. objectives.Select(objective => Math.Abs(objective / result.Objective!.Value - 1))];

        Assert.True(result.Trace.Totals.Crossed > result.Iterations);
        Assert.All(distances.Zip(distances.Skip(1)), pair => Assert.True(pair.Second <= pair.First + 1e-9));
        Assert.Equal(0, distances[^1], 1e-7);
    }

    [Theory]
    [InlineData("rosen")]
    [InlineData("modified")]
    [InlineData("accelerated:release=exact")]
    [InlineData("accelerated:elastic=off,dualize=off")]
    public void The_methods_of_the_paper_cross_nothing(string variant)
    {
        LinearProgram problem = ProblemRecipe.Parse("regression:features=3,observations=40").Generate();
        SolveResult result = Solver.Solve(problem, variant, new SolveOptions { Trace = TraceLevel.Summary });
        Assert.Equal((true, 0), (result.Verified, result.Trace!.Totals.Crossed));
    }

    [Fact]
    public void The_selection_finds_what_sorting_finds()
    {
        var random = new Random(1);
        for (int round = 0; round < 500; round++)
        {
            var breakpoints = new Breakpoints(40, Kernels.Workspace.Lasting());
            for (int k = random.Next(1, 41); k > 0; k--) breakpoints.Add(random.Next(12), random.Next(4), k);
            double slope = random.Next(50) + 0.5;
            Breakpoint[] all = breakpoints.Items.ToArray();
            double expected = all.Select(one => one.Length).Order()
                .FirstOrDefault(length => all.Where(one => one.Length <= length).Sum(one => one.Drop) >= slope, all.Max(one => one.Length));
            Assert.Equal(expected, breakpoints.LengthThatSpends(slope));
        }
    }

    [Theory]
    [InlineData("accelerated", "control:masses=4,horizon=12")]
    [InlineData("accelerated", "regression:features=12,observations=400")]
    [InlineData("accelerated", "knapsack:variables=400,constraints=8")]
    [InlineData("modified", "control:masses=3,horizon=8")]
    [InlineData("rosen", "transport:variables=400")]
    [InlineData("accelerated:engine=sparse", "transport:variables=400")]
    public void A_warm_solve_agrees_with_a_cold_one_in_fewer_iterations(string method, string recipe)
    {
        LinearProgram problem = ProblemRecipe.Parse(recipe).Generate();
        var session = new SolveSession(problem, MethodCatalog.BuiltIn.Parse(method));
        var random = new Random(1);
        long warmIterations = 0, coldIterations = 0;
        session.SolveBase();
        for (int scenario = 0; scenario < 20; scenario++)
        {
            int row = random.Next(problem.RowCount), column = random.Next(problem.ColumnCount);
            double side = double.IsFinite(problem.RowUpper[row]) ? problem.RowUpper[row] : problem.RowLower[row];
            LinearProgram variation = problem.With(
                ProblemChange.Rhs(row, side * (0.95 + (0.1 * random.NextDouble()))), ProblemChange.Cost(column, 1.1 * problem.Objective[column]));
            SolveResult warm = session.Solve(variation), cold = Solver.Solve(variation, method);

            Assert.Equal((cold.Status, true, true), (warm.Status, warm.Verified, warm.StartedWarm));
            Assert.Equal(0, KnownAnswer.RelativeError(warm.Objective ?? 0, cold.Objective ?? 0), 1e-7);
            warmIterations += warm.Iterations;
            coldIterations += cold.Iterations;
        }

        Assert.True(2 * warmIterations < coldIterations, $"{warmIterations} against {coldIterations}");
    }

    private static OracleCase Case(int seed, LinearProgram problem, Func<LinearProgram, ExactAnswer> oracle) =>
        new(seed, problem, oracle(problem), IsBadlyScaled: false, new SolveOptions { IterationLimit = 20_000 });

    private static ExactAnswer BySimplex(LinearProgram problem)
    {
        SolveResult result = Solver.Solve(problem, "dual-simplex");
        return new ExactAnswer(result.Status, result.Objective);
    }

    private static void AssertRight(IEnumerable<string> variants, IEnumerable<OracleCase> cases)
    {
        MethodVariant[] methods = [.. variants.Select(MethodCatalog.BuiltIn.Parse)];
        string[] faults = [.. cases.SelectMany(known => methods.Select(known.Fault)).OfType<string>()];
        Assert.True(faults.Length == 0, $"{faults.Length} faults\n{string.Join('\n', faults.Take(8))}");
    }
}
