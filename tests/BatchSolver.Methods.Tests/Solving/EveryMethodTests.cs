using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

/// <summary>What callers may expect of any built-in method.</summary>
public sealed class EveryMethodTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly LinearProgram Dense = ProblemRecipe.Parse("packing:variables=24,constraints=24").Generate();
    private static readonly LinearProgram Sparse = ProblemRecipe.Parse("planted:variables=48,constraints=32").Generate();

    public static TheoryData<string> Methods => Variants.Methods;

    public static TheoryData<string> Engines => Variants.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public void The_iteration_limit_is_met_exactly(string method)
    {
        foreach (LinearProgram problem in new[] { Dense, Sparse })
        {
            foreach (int limit in new[] { 0, 1, 3 })
            {
                SolveResult result = Solver.Solve(problem, method, new SolveOptions { IterationLimit = limit });

                Assert.Equal((SolveStatus.IterationLimit, limit), (result.Status, result.Iterations));
                Assert.False(result.Verified);
                Assert.Null(result.Objective);
                Assert.Equal(problem.ColumnCount, result.Answer.Values.Length);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_limit_of_just_the_iterations_needed_is_enough(string method)
    {
        long needed = Solver.Solve(Dense, method).Iterations;
        Assert.Equal(SolveStatus.Optimal, Solver.Solve(Dense, method, new SolveOptions { IterationLimit = needed }).Status);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void No_time_means_no_iterations(string method) =>
        Assert.All([Dense, Sparse], problem =>
        {
            SolveResult result = Solver.Solve(problem, method, new SolveOptions { TimeLimit = 0 });
            Assert.Equal((SolveStatus.TimeLimit, 0), (result.Status, result.Iterations));
        });

    [Theory]
    [MemberData(nameof(Engines))]
    public void Cancelling_ends_the_solve_before_another_iteration(string method) =>
        Assert.All([Dense, Sparse], problem =>
        {
            using var cancellation = new CancellationTokenSource();
            void CancelAtSecond(TraceEntry entry)
            {
                if (entry.Iteration == 2) cancellation.Cancel();
            }

            var options = new SolveOptions { Observer = CancelAtSecond };
            SolveResult during = Solver.Solve(problem, method, options, cancellation.Token);
            SolveResult before = Solver.Solve(problem, method, null, cancellation.Token);

            Assert.Equal((SolveStatus.Cancelled, 2), (during.Status, during.Iterations));
            Assert.Equal((SolveStatus.Cancelled, 0), (before.Status, before.Iterations));
        });

    [Theory]
    [MemberData(nameof(Engines))]
    public void Any_start_leads_to_the_same_optimum(string method) =>
        Assert.All([Dense, Sparse], problem =>
        {
            SolveResult cold = Solver.Solve(problem, method);
            double[] far = [.. Enumerable.Range(0, problem.ColumnCount).Select(j => j % 2 == 0 ? 1e4 : -1e4)];
            foreach (ReadOnlyMemory<double> start in new[] { cold.Answer.Values, far })
            {
                SolveResult warm = Solver.Solve(problem, method, new SolveOptions { Start = start });
                Assert.True(warm.Verified, warm.Answer.Message);
                Assert.InRange(KnownAnswer.RelativeError(warm.Objective!.Value, cold.Objective!.Value), 0, 1e-7);
            }
        });

    [Theory]
    [InlineData("rosen")]
    [InlineData("modified")]
    [InlineData("accelerated")]
    public void A_feasible_start_needs_no_feasibility_phase(string method)
    {
        var options = new SolveOptions { Start = Solver.Solve(Sparse, "dual-simplex").Answer.Values, Trace = TraceLevel.Summary };
        Assert.Equal(0, Solver.Solve(Sparse, method, options).Trace!.FeasibilityIterations);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void The_trace_and_the_observer_account_for_every_iteration(string method) =>
        Assert.All([Dense, Sparse], problem =>
        {
            var observed = new List<TraceEntry>();
            SolveResult result = Solver.Solve(problem, method, new SolveOptions { Trace = TraceLevel.Full, Observer = observed.Add });
            Trace trace = result.Trace!;

            Assert.Equal(Enumerable.Range(1, (int)result.Iterations), observed.Select(entry => (int)entry.Iteration));
            Assert.Equal(observed.Select(entry => entry.State), trace.Entries.Select(entry => entry.State));
            Assert.Equal(result.Updates, trace.Entries.Sum(entry => entry.Added + entry.Released));
            Assert.Equal((result.Iterations, result.Work), (trace.Totals.Count, trace.Totals.Work));
            Assert.InRange(trace.Totals.Seconds, double.Epsilon, result.Seconds);
            Assert.InRange(KnownAnswer.RelativeError(trace.Totals.State.Objective, result.Objective!.Value), 0, 1e-4);
        });

    [Theory]
    [MemberData(nameof(Engines))]
    public void Neither_tracing_nor_earlier_solves_nor_other_threads_change_a_solve(string method)
    {
        SolveResult first = Solver.Solve(Sparse, method);
        Parallel.For(0, 4, k =>
        {
            Solver.Solve(Dense, method, new SolveOptions { IterationLimit = 5 * k });
            SolveResult again = Solver.Solve(Sparse, method, new SolveOptions { Trace = (TraceLevel)(k % 3) });
            Assert.Equal((first.Iterations, first.Updates, first.Objective), (again.Iterations, again.Updates, again.Objective));
        });
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void An_observer_may_solve_another_problem(string method)
    {
        var options = new SolveOptions { Observer = _ => Solver.Solve(Sparse, method, new SolveOptions { IterationLimit = 2 }) };
        Assert.Equal(Solver.Solve(Dense, method).Objective, Solver.Solve(Dense, method, options).Objective);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Duals_are_rates_of_change_and_the_path_ends_at_the_optimum(string method)
    {
        LinearProgram problem = ProblemFile.ReadText("max\n 3 x + 5 y + 1\nst\n a: x <= 4\n b: 2 y <= 12\n c: 3 x + 2 y <= 18\nend");
        SolveResult result = Solver.Solve(problem, method, new SolveOptions { Trace = TraceLevel.Full });

        double[] found =
            [result.Objective!.Value, result.Value("x"), result.Value("y"), result.Dual("a"), result.Dual("b"), result.Dual("c"), result.ReducedCost("x")];
        Assert.Equal([37, 2, 6, 0, 1.5, 1, 0], found, (left, right) => Math.Abs(left - right) < 1e-9);
        Assert.Equal(2, result.Trace!.Path[^1].X, 1e-6);
        Assert.Equal(6, result.Trace.Path[^1].Y, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Problems_without_rows_or_without_variables_are_solved(string engine) =>
        Assert.All(Variants.Crossed(engine, "presolve"), method =>
        {
            AssertEnds(method, [], [], SolveStatus.Optimal, 5);
            AssertEnds(method, [], [(-1, 1)], SolveStatus.Optimal, 5);
            AssertEnds(method, [], [(1, 2)], SolveStatus.Infeasible);
            AssertEnds(method, [(1, 2), (-3, 0), (0, Infinity)], [], SolveStatus.Optimal, 3);
            AssertEnds(method, [(1, 2), (-Infinity, 0), (0, 1)], [], SolveStatus.Unbounded);
        });

    [Theory]
    [MemberData(nameof(Methods))]
    public void Crossed_bounds_are_infeasible(string method)
    {
        AssertEnds(method, [(2, 1), (-Infinity, 0), (0, 1)], [], SolveStatus.Infeasible);
        AssertEnds(method, [(0, 1)], [(1, -1)], SolveStatus.Infeasible);
    }

    /// <summary>Minimises 5 plus the sum of the variables, under rows without entries.</summary>
    private static void AssertEnds(string method, (double, double)[] bounds, (double, double)[] rows, SolveStatus status, double? objective = null)
    {
        var builder = new LinearProgramBuilder { ObjectiveConstant = 5 };
        foreach ((double lower, double upper) in bounds) builder.AddVariable(null, lower, upper, 1);
        foreach ((double lower, double upper) in rows) builder.AddRow(null, lower, upper, [], []);

        SolveResult result = Solver.Solve(builder.Build(), method);
        Assert.Equal((status, true), (result.Status, result.Verified));
        Assert.Equal(objective ?? 0, result.Objective ?? 0, 1e-9);
    }
}
