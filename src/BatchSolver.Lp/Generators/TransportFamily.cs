namespace BatchSolver.Lp.Generators;

/// <summary>
/// A variable is a route and a row is a source or a sink. Supplies and demands are the totals of a hidden plan in small whole
/// numbers, so the problem is balanced, feasible and degenerate.
/// </summary>
internal sealed class TransportFamily() : ProblemFamily(
    "transport", "Balanced transportation: sparse, all equalities, one of them redundant, and degenerate.",
    FamilyParameter.Whole(
        "variables", "The number of routes; by default, all that the sources and sinks allow.", 400, 1, ProblemLimits.Columns),
    FamilyParameter.Whole("constraints", "Sources plus sinks; by default, the fewest that the routes allow.", 40, 2, ProblemLimits.Rows))
{
    private const int LargestCost = 100, LargestShipment = 10;

    internal override ProblemSize SizeOf(double[] values) => new((long)values[1], (long)values[0], 2 * (long)values[0]);

    internal override LinearProgram Generate(double[] values, SeededRandom random, string name)
    {
        (int n, int m) = ((int)values[0], (int)values[1]);
        int sources = SourceCount(n, m), sinks = m - sources;
        int[] starts = new int[n + 1], rows = new int[2 * n], offsets = [.. Enumerable.Range(0, sinks)];
        double[] costs = new double[n], totals = new double[m];
        random.Sample(offsets, sinks);

        // Each round gives every sink one more route, from a source that it has not met yet.
        for (int j = 0; j < n; j++)
        {
            int round = j / sinks, sink = j % sinks, source = (offsets[sink] + Stride(round, sources, n / sinks)) % sources;
            (starts[j + 1], rows[2 * j], rows[(2 * j) + 1]) = (2 * (j + 1), source, sources + sink);
            costs[j] = 1 + random.Below(LargestCost);

            int shipment = round == 0 || random.Below(n) < 2 * m ? 1 + random.Below(LargestShipment) : 0;
            totals[source] += shipment;
            totals[sources + sink] += shipment;
        }

        var matrix = new SparseMatrix(m, starts, rows, Filled(2 * n, 1));
        double[] lower = new double[n], upper = Filled(n, double.PositiveInfinity);
        return new LinearProgram(ObjectiveSense.Minimize, costs, matrix, lower, upper, totals, [.. totals]) { Name = name };
    }

    private protected override double[] Settle(IReadOnlyDictionary<FamilyParameter, double> given)
    {
        double m = given.GetValueOrDefault(Parameters[1], given.Count == 0 ? Parameters[1].DefaultValue : 0);
        double n = given.GetValueOrDefault(Parameters[0], Math.Floor(m * m / 4));

        // Every sink needs a route, and no source and sink are joined twice.
        return [n, Math.Clamp(m, Math.Ceiling(2 * Math.Sqrt(n)), 2 * n)];
    }

    // Where the routes can join every source to every sink, they do; otherwise sources and sinks are equally many.
    private static int SourceCount(int n, int m)
    {
        long sources = (long)((m - Math.Sqrt(((double)m * m) - (4.0 * n))) / 2);
        return (int)(sources * (m - sources) == n ? sources : m / 2);
    }

    // Triangular numbers spread a sparse network's routes; a full one needs every step.
    private static int Stride(int round, int sources, int lastRound) =>
        (long)lastRound * (lastRound + 1) / 2 < sources ? round * (round + 1) / 2 : round;
}
