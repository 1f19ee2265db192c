namespace BatchSolver.Lp.Tests;

/// <summary>A seeded problem built around its own answer, with rows and variables written in units of up to 10^±decades.</summary>
internal sealed class PlantedAnswer
{
    private const double Infinity = double.PositiveInfinity;

    private readonly Random _random;
    private readonly double[] _columnUnits, _rowUnits, _point;
    private readonly double[][] _rows;

    public PlantedAnswer(int seed, double decades)
    {
        _random = new Random(seed);
        _columnUnits = Draw(_random.Next(3, 10), _ => Math.Pow(10, decades * ((2 * _random.NextDouble()) - 1)));
        _rowUnits = Draw(_random.Next(3, 10), _ => Math.Pow(10, decades * ((2 * _random.NextDouble()) - 1)));
        _point = Draw(_columnUnits.Length, j => Signed() * _columnUnits[j]);
        _rows = [.. _rowUnits.Select(unit => Draw(_point.Length, j => Signed() * unit / _columnUnits[j]))];
    }

    /// <summary>Every row is tight with a dual that is not zero, and every variable is free.</summary>
    public (LinearProgram Problem, Answer Answer) Optimum()
    {
        double[] duals = Draw(_rows.Length, i => Signed() / _rowUnits[i]);
        int sign = _random.Next(2) == 0 ? 1 : -1;
        LinearProgram problem = Build(sign, Draw(_point.Length, j => Column(j, duals)), i => sign * duals[i] > 0, _ => 0);
        return (problem, new Answer(SolveStatus.Optimal) { Values = _point, Duals = duals, ReducedCosts = new double[_point.Length] });
    }

    /// <summary>The last row undoes a combination of the others, and asks for <paramref name="margin"/> more than they allow.</summary>
    public (LinearProgram Problem, Answer Answer) Infeasible(double margin)
    {
        double[] weights = Draw(_rows.Length, i => Math.Abs(Signed()) / _rowUnits[i]);
        Array.Clear(_rows[^1]);
        _rows[^1] = Draw(_point.Length, j => -Column(j, weights) / weights[^1]);
        LinearProgram problem = Build(1, new double[_point.Length], _ => true, i => i == 0 ? margin * _rowUnits[0] : 0);
        return (problem, new Answer(SolveStatus.Infeasible) { FarkasRay = weights });
    }

    /// <summary>Every row opens toward the ray, and the objective improves along it at a rate of <paramref name="gain"/> a variable.</summary>
    public (LinearProgram Problem, Answer Answer) Unbounded(double gain)
    {
        double[] ray = Draw(_point.Length, j => Signed() * _columnUnits[j]);
        LinearProgram problem = Build(1, Draw(ray.Length, j => -gain / ray[j]), i => Dot(_rows[i], ray) > 0, _ => 0);
        return (problem, new Answer(SolveStatus.Unbounded) { Values = _point, UnboundedRay = ray });
    }

    /// <summary>The numbers with one of them changed by a share of itself.</summary>
    public double[] Spoil(ReadOnlyMemory<double> numbers, double share)
    {
        double[] spoiled = numbers.ToArray();
        spoiled[_random.Next(spoiled.Length)] *= 1 + (share * Math.Sign(Signed()));
        return spoiled;
    }

    private static double[] Draw(int count, Func<int, double> draw) => [.. Enumerable.Range(0, count).Select(draw)];

    private static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    private double Signed() => (0.5 + _random.NextDouble()) * (_random.Next(2) == 0 ? 1 : -1);

    private double Column(int column, double[] weights) => Dot(Draw(_rows.Length, i => _rows[i][column]), weights);

    private LinearProgram Build(int sign, double[] costs, Func<int, bool> boundsBelow, Func<int, double> shift)
    {
        var builder = new LinearProgramBuilder { Sense = sign > 0 ? ObjectiveSense.Minimize : ObjectiveSense.Maximize };
        foreach (double cost in costs) builder.AddVariable(null, -Infinity, Infinity, cost);
        for (int i = 0; i < _rows.Length; i++)
        {
            double bound = Dot(_rows[i], _point) + shift(i);
            (double lower, double upper) = boundsBelow(i) ? (bound, Infinity) : (-Infinity, bound);
            builder.AddRow(null, lower, upper, [.. Enumerable.Range(0, costs.Length)], _rows[i]);
        }

        return builder.Build();
    }
}
