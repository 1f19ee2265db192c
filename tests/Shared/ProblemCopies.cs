using BatchSolver.Lp;

namespace BatchSolver.Testing;

/// <summary>Problems that look different to a method and have the same optimal objective.</summary>
internal static class ProblemCopies
{
    /// <summary>Rows and variables in a random order, each negated by chance and scaled by up to 10^±decades.</summary>
    public static LinearProgram Disguise(LinearProgram problem, Random random, double decades)
    {
        double Factor() => decades == 0 ? 1 : (random.Next(4) == 0 ? -1 : 1) * Math.Pow(10, decades * ((2 * random.NextDouble()) - 1));

        var builder = new LinearProgramBuilder { Name = problem.Name, Sense = problem.Sense, ObjectiveConstant = problem.ObjectiveConstant };
        var position = new int[problem.ColumnCount];
        var unit = new double[problem.ColumnCount];
        foreach ((int k, int j) in Shuffled(problem.ColumnCount, random).Index())
        {
            (position[j], unit[j]) = (k, Factor());
            (double lower, double upper) = Times(problem.ColumnLower[j], problem.ColumnUpper[j], 1 / unit[j]);
            builder.AddVariable(null, lower, upper, problem.Objective[j] * unit[j]);
        }

        SparseMatrix byRows = problem.Matrix.Transpose();
        foreach (int i in Shuffled(problem.RowCount, random))
        {
            double factor = Factor();
            int[] columns = byRows.Rows(i).ToArray();
            double[] values = [.. columns.Zip(byRows.Values(i).ToArray(), (j, value) => value * unit[j] * factor)];
            (double lower, double upper) = Times(problem.RowLower[i], problem.RowUpper[i], factor);
            builder.AddRow(null, lower, upper, [.. columns.Select(j => position[j])], values);
        }

        return builder.Build();
    }

    /// <summary>The dual problem: a variable for each finite bound, and a row for each variable.</summary>
    public static LinearProgram Dual(LinearProgram problem)
    {
        bool minimizes = problem.Sense == ObjectiveSense.Minimize;
        var builder = new LinearProgramBuilder
        {
            Name = problem.Name,
            Sense = minimizes ? ObjectiveSense.Maximize : ObjectiveSense.Minimize,
            ObjectiveConstant = problem.ObjectiveConstant,
        };

        int count = 0;
        int[] AddMultipliers(IEnumerable<Multiplier> multipliers) =>
        [
            .. multipliers.Select(multiplier =>
            {
                builder.AddVariable(null, multiplier.Lower, multiplier.Upper, multiplier.Bound);
                return count++;
            }),
        ];

        int[][] ofRow = new int[problem.RowCount][];
        for (int i = 0; i < ofRow.Length; i++) ofRow[i] = AddMultipliers(Multipliers(problem.RowLower[i], problem.RowUpper[i], minimizes));
        for (int j = 0; j < problem.ColumnCount; j++)
        {
            // The multiplier of a bound at zero costs nothing, so it is the row's slack.
            List<Multiplier> own = Multipliers(problem.ColumnLower[j], problem.ColumnUpper[j], minimizes);
            Multiplier slack = own.Find(multiplier => multiplier.Bound == 0);
            own.Remove(slack);

            List<(int Column, double Value)> terms = [.. AddMultipliers(own).Select(column => (column, 1.0))];
            foreach ((int i, double value) in problem.Matrix.Rows(j).ToArray().Zip(problem.Matrix.Values(j).ToArray()))
            {
                terms.AddRange(ofRow[i].Select(column => (column, value)));
            }

            double cost = problem.Objective[j];
            builder.AddRow(null, cost - slack.Upper, cost - slack.Lower, [.. terms.Select(term => term.Column)], [.. terms.Select(term => term.Value)]);
        }

        return builder.Build();
    }

    private static List<Multiplier> Multipliers(double lower, double upper, bool minimizes)
    {
        if (lower == upper) return [new Multiplier(double.NegativeInfinity, double.PositiveInfinity, lower)];

        Multiplier Signed(bool positive, double bound) =>
            positive ? new(0, double.PositiveInfinity, bound) : new(double.NegativeInfinity, 0, bound);
        return [.. new[] { Signed(minimizes, lower), Signed(!minimizes, upper) }.Where(multiplier => double.IsFinite(multiplier.Bound))];
    }

    private static (double Lower, double Upper) Times(double lower, double upper, double factor) =>
        factor > 0 ? (lower * factor, upper * factor) : (upper * factor, lower * factor);

    private static int[] Shuffled(int count, Random random)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        random.Shuffle(order);
        return order;
    }

    private readonly record struct Multiplier(double Lower, double Upper, double Bound);
}
