namespace BatchSolver.Lp.Tests.Formats;

/// <summary>Small problems with every kind of bound, numbers of all lengths and names that invite misreading.</summary>
internal static class RandomProblems
{
    /// <summary>Names that MPS and LP can both spell.</summary>
    public static readonly string[] TrickyNames =
    [
        "x", "X", "end", "End", "st", "bounds", "free", "bin", "gen", "min", "subject", "to", "obj", "obj_", "RHS", "BND", "ROWS", "ENDATA",
        "e1", "E", "d2", "x(1,2)", "a.b", "цена", "変数", "r1", "x2", "S1", "info", "N", "UP", "a_rather_long_name_that_passes_every_fixed_column",
    ];

    /// <summary>Names that at least one of them cannot.</summary>
    public static readonly string[] IllegalNames =
    [
        "a b", "a_b", "a-b", "a+b", "1", "2nd", ".5", "x[1]", "x(1)", "$x", "*", "'MARKER'",
        "a:b", "a\\b", "a\nb", "<=", "inf", "NaN", "x;", "(", ",",
        "~const", "~r_1", "~none", "=1+1", "<script>", "a−b", "😀", new string('n', 5000), new string('n', 5001),
    ];

    public static LinearProgram Create(int seed, string[] names)
    {
        var random = new Random(seed);
        var builder = new LinearProgramBuilder { Name = $"case {seed}", Sense = (ObjectiveSense)random.Next(2), ObjectiveConstant = Sometimes(random) };
        int columns = random.Next(9), rows = random.Next(7);
        foreach (string name in Pick(names, columns, random))
        {
            (double lower, double upper) = Bounds(random);
            if (random.Next(20) == 0) (lower, upper) = (0, -1);
            builder.AddVariable(name, lower, upper, Sometimes(random));
        }

        foreach (string name in Pick(names, rows, random))
        {
            (double lower, double upper) = Bounds(random);
            builder.AddRow(
                name, lower, upper, [.. Enumerable.Range(0, columns)], [.. Enumerable.Range(0, columns).Select(_ => Sometimes(random))]);
        }

        return builder.Build();
    }

    private static string[] Pick(string[] names, int count, Random random)
    {
        string[] shuffled = [.. names];
        random.Shuffle(shuffled);
        return shuffled[..count];
    }

    private static (double, double) Bounds(Random random)
    {
        (double one, double other) = (Sometimes(random), Number(random));
        return random.Next(6) switch
        {
            0 => (double.NegativeInfinity, double.PositiveInfinity),
            1 => (double.NegativeInfinity, one),
            2 => (one, double.PositiveInfinity),
            3 => (one, one),
            _ => (Math.Min(one, other), Math.Max(one, other)),
        };
    }

    private static double Sometimes(Random random) => random.Next(2) == 0 ? 0 : Number(random);

    private static double Number(Random random) => random.Next(4) switch
    {
        0 => random.Next(-2, 3),
        1 => random.Next(-999, 1000) / 100.0,
        2 => random.NextDouble() - 0.5,
        _ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 19)),
    };
}
