using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

public sealed class CentreStartTests
{
    [Theory]
    [InlineData(6, 900)]
    [InlineData(10, 100)]
    [InlineData(40, 400)]
    public void A_polytope_around_a_distant_point_needs_no_feasibility_phase(int variables, int rows)
    {
        LinearProgram problem = AroundAPoint(new Random(variables), variables, rows, (_, activity) => (double.NegativeInfinity, activity + 1));
        var traced = new SolveOptions { Trace = TraceLevel.Full };

        SolveResult centred = Solver.Solve(problem, "accelerated:recover=off", traced);
        SolveResult plain = Solver.Solve(problem, "accelerated:crash=off", traced);

        Assert.True(centred.Verified);
        Assert.Equal(plain.Objective!.Value, centred.Objective!.Value, 1e-8);
        Assert.DoesNotContain(centred.Trace!.Entries, entry => entry.State.Phase == Phase.Feasibility);
        Assert.Contains(plain.Trace!.Entries, entry => entry.State.Phase == Phase.Feasibility);
    }

    [Fact]
    public void A_filter_takes_far_fewer_iterations()
    {
        LinearProgram problem = ProblemRecipe.Parse("lowpass:variables=41,constraints=1200").Generate();

        SolveResult centred = Solver.Solve(problem), plain = Solver.Solve(problem, "accelerated:crash=off");

        Assert.True(centred.Verified);
        Assert.InRange(centred.Iterations, 1, plain.Iterations * 2 / 3);
    }

    [Fact]
    public void A_given_start_is_kept()
    {
        LinearProgram problem = AroundAPoint(new Random(1), 10, 100, (_, activity) => (double.NegativeInfinity, activity + 1));
        var options = new SolveOptions { Start = new double[10] };

        SolveResult usual = Solver.Solve(problem, options: options), plain = Solver.Solve(problem, "accelerated:crash=off", options);

        Assert.Equal((plain.Iterations, plain.Work), (usual.Iterations, usual.Work));
    }

    [Fact]
    public void Tall_problems_with_every_kind_of_row_end_as_the_dual_simplex_method_does()
    {
        var statuses = new HashSet<SolveStatus>();
        for (int seed = 1; seed <= 400; seed++)
        {
            var random = new Random(seed);
            int variables = random.Next(3, 20), rows = variables * random.Next(3, 25);
            double tightest = seed % 4 == 0 ? -0.3 : 0, distantShare = seed % 5 == 0 ? 0.9 : seed % 5 == 1 ? 0.02 : 0;
            LinearProgram problem = AroundAPoint(random, variables, rows, (entries, activity) =>
            {
                double slack = random.NextDouble() < distantShare ? 1e9 : tightest + random.NextDouble();

                // Every seventh problem is open toward larger values of its first variable.
                if (seed % 7 == 0) return entries[0] > 0 ? (activity - slack, double.PositiveInfinity) : (double.NegativeInfinity, activity + slack);
                return random.Next(rows) switch
                {
                    0 => (activity, activity),
                    1 => (activity - 2, activity + 1),
                    int other when other % 2 == 0 => (activity - slack, double.PositiveInfinity),
                    _ => (double.NegativeInfinity, activity + slack),
                };
            });

            SolveResult result = Solver.Solve(problem), reference = Solver.Solve(problem, "dual-simplex");

            Assert.True(result.Verified && result.Status == reference.Status, $"seed {seed}: {result.Status}, not {reference.Status}");
            if (result.Status == SolveStatus.Optimal)
                Assert.Equal(reference.Objective!.Value, result.Objective!.Value, 1e-6 * (1 + Math.Abs(reference.Objective.Value)));
            statuses.Add(result.Status);
        }

        Assert.Equal(3, statuses.Count);
    }

    /// <summary>Unit rows, each with the bounds that suit its entries and its activity at a point far from the origin.</summary>
    private static LinearProgram AroundAPoint(
        Random random, int variables, int rows, Func<double[], double, (double Lower, double Upper)> boundsOf)
    {
        var builder = new LinearProgramBuilder();
        int[] columns = [.. Enumerable.Range(0, variables)];
        double[] point = [.. columns.Select(_ => 5 * RandomPolytope.Signed(random))];
        foreach (int j in columns)
            builder.AddVariable(lower: j % 4 == 3 ? -5 : double.NegativeInfinity, objective: RandomPolytope.Signed(random));
        for (int i = 0; i < rows; i++)
        {
            double[] entries = [.. columns.Select(_ => RandomPolytope.Signed(random))];
            double length = Math.Sqrt(RandomPolytope.Dot(entries, entries));
            entries = [.. entries.Select(entry => entry / length)];
            (double lower, double upper) = boundsOf(entries, RandomPolytope.Dot(entries, point));
            builder.AddRow(null, lower, upper, columns, entries);
        }

        return builder.Build();
    }
}
