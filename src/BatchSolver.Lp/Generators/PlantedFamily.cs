namespace BatchSolver.Lp.Generators;

/// <summary>Minimise c·x subject to A·x ≥ b and x ≥ 0, with b and c worked back from a chosen pair of primal and dual solutions.</summary>
internal sealed class PlantedFamily() : ProblemFamily(
    "planted", "Sparse and random, built around a known optimum.", Variables(200), Constraints(100),
    FamilyParameter.Fraction("density", "The share of each column that is not zero; at least two entries.", 0.05),
    FamilyParameter.Fraction("degeneracy", "The share of the other rows and bounds that are also tight at the optimum.", 0))
{
    internal override ProblemSize SizeOf(double[] values) =>
        new((long)values[1], (long)values[0], (long)values[0] * EntriesPerColumn(values));

    internal override LinearProgram Generate(double[] values, SeededRandom random, string name) => Plant(values, random, name).Problem;

    internal override double? Optimum(double[] values, SeededRandom random)
    {
        (LinearProgram problem, double[] solution) = Plant(values, random, "");
        return problem.ObjectiveAt(solution);
    }

    private static int EntriesPerColumn(double[] values) => (int)Math.Min(values[1], Math.Max(2, Math.Round(values[2] * values[1])));

    private static (LinearProgram Problem, double[] Solution) Plant(double[] values, SeededRandom random, string name)
    {
        (int n, int m, double degeneracy) = ((int)values[0], (int)values[1], values[3]);
        int basic = (Math.Min(n, m) + 1) / 2;
        int[] columns = [.. Enumerable.Range(0, n)], rows = [.. Enumerable.Range(0, m)];
        random.Sample(columns, basic);
        random.Sample(rows, basic);

        // Each positive variable is paired with a row that has a positive dual, and has an entry there: the optimum is a vertex.
        double[] solution = new double[n], duals = new double[m];
        var pairedRow = new int[n];
        Array.Fill(pairedRow, -1);
        for (int k = 0; k < basic; k++)
            (solution[columns[k]], duals[rows[k]], pairedRow[columns[k]]) = (Positive(random), Positive(random), rows[k]);

        SparseMatrix matrix = DrawMatrix(m, EntriesPerColumn(values), pairedRow, random);
        double[] costs = new double[n], lower = new double[m];
        for (int j = 0; j < n; j++)
        {
            for (int k = matrix.Starts[j]; k < matrix.Starts[j + 1]; k++)
            {
                lower[matrix.Indices[k]] += matrix.Entries[k] * solution[j];
                costs[j] += matrix.Entries[k] * duals[matrix.Indices[k]];
            }
        }

        // A degenerate row has neither slack nor dual, and a degenerate variable neither value nor reduced cost.
        foreach (int row in rows.AsSpan(basic)) lower[row] -= random.Uniform() < degeneracy ? 0 : Positive(random);
        foreach (int column in columns.AsSpan(basic)) costs[column] += random.Uniform() < degeneracy ? 0 : Positive(random);

        double[] noColumnBounds = Filled(n, double.PositiveInfinity), noRowBounds = Filled(m, double.PositiveInfinity);
        var problem = new LinearProgram(ObjectiveSense.Minimize, costs, matrix, new double[n], noColumnBounds, lower, noRowBounds)
        {
            Name = name,
        };
        return (problem, solution);
    }

    private static SparseMatrix DrawMatrix(int m, int perColumn, int[] pairedRow, SeededRandom random)
    {
        int n = pairedRow.Length;
        int[] starts = new int[n + 1], indices = new int[n * perColumn], rows = [.. Enumerable.Range(0, m)];
        var entries = new double[n * perColumn];
        for (int j = 0; j < n; j++)
        {
            Span<int> column = indices.AsSpan(starts[j], perColumn);
            random.Sample(rows, perColumn);
            rows.AsSpan(0, perColumn).CopyTo(column);
            if (pairedRow[j] >= 0 && !column.Contains(pairedRow[j])) column[0] = pairedRow[j];
            column.Sort();
            starts[j + 1] = starts[j] + perColumn;
        }

        foreach (ref double entry in entries.AsSpan()) entry = random.Below(2) == 0 ? Positive(random) : -Positive(random);
        return new SparseMatrix(m, starts, indices, entries);
    }

    // Multiples of 1/256 from 1/4 to 4. Their products and sums are exact, so rounding cannot move the optimum or blur a tie.
    private static double Positive(SeededRandom random) => (64 + random.Below(961)) / 256.0;
}
