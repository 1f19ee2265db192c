using BatchSolver.Lp;
using BatchSolver.Methods;

namespace BatchSolver.Peers.Tests;

internal static class Samples
{
    public const double Infinity = double.PositiveInfinity;

    public static readonly string[] Peers = ["highs", "highs-ipm", "clp", "glop", "pdlp"];

    public static IEnumerable<string> Variants =>
        from peer in Peers
        from presolve in new[] { "on", "off" }
        from dualize in new[] { "off", "on" }
        select $"{peer}:presolve={presolve},dualize={dualize}";

    public static SolveResult Solve(LinearProgram problem, string method, SolveOptions? options = null) =>
        Solver.SolveWith(problem, AllMethods.Catalog.Parse(method), options);

    public static LinearProgram Generate(string recipe) => ProblemRecipe.Parse(recipe).Generate();

    /// <summary>Optimal at x = 2, y = 6, where the objective is 46.</summary>
    public static LinearProgram Workshop()
    {
        var builder = new LinearProgramBuilder { Sense = ObjectiveSense.Maximize, ObjectiveConstant = 10 };
        builder.AddVariable("x", 0, Infinity, 3);
        builder.AddVariable("y", 0, 6, 5);
        builder.AddRow("loose", -Infinity, 4, [0], [1.0]);
        builder.AddRow("hours", 1, 18, [0, 1], [3.0, 2.0]);
        return builder.Build();
    }

    /// <summary>A few whole numbers with every kind of bound, which is about as often optimal as infeasible or unbounded.</summary>
    public static LinearProgram Random(int seed)
    {
        var random = new Random(seed);
        var builder = new LinearProgramBuilder { Sense = seed % 2 == 0 ? ObjectiveSense.Minimize : ObjectiveSense.Maximize };
        int[] columns = [.. Enumerable.Range(0, random.Next(1, 6))];
        foreach (int _ in columns)
        {
            (double lower, double upper) = Bounds(random);
            builder.AddVariable(null, lower, upper, random.Next(-3, 4));
        }

        for (int rows = random.Next(0, 5); rows > 0; rows--)
        {
            (double lower, double upper) = Bounds(random);
            builder.AddRow(null, lower, upper, columns, Array.ConvertAll(columns, _ => (double)random.Next(-2, 3)));
        }

        return builder.Build();
    }

    private static (double Lower, double Upper) Bounds(Random random)
    {
        double near = random.Next(-4, 5);
        return random.Next(7) switch
        {
            0 => (-Infinity, Infinity),
            1 => (near, near),
            2 => (near, near + random.Next(1, 6)),
            3 or 4 => (near, Infinity),
            _ => (-Infinity, near),
        };
    }
}
