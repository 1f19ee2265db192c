using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

/// <summary>
/// A seeded problem in small integers with all that trips solvers up: degenerate vertices, dependent and parallel rows, parallel
/// columns, free and fixed variables, empty lines. Most are built around a feasible point, and many of those around feasible duals.
/// </summary>
internal sealed class AwkwardProblem
{
    private const double Infinity = double.PositiveInfinity;

    private readonly Random _random;
    private readonly double[][] _rows;
    private readonly double[] _point;
    private readonly bool _isFeasible;

    public AwkwardProblem(int seed, int largestSide = 9)
    {
        _random = new Random(seed);
        int columns = _random.Next(1, largestSide + 1), rows = _random.Next(0, largestSide + 1);
        double density = Math.Min(1, Pick(1.5, 2.5, 4, 9) / columns);
        _point = [.. Enumerable.Range(0, columns).Select(_ => Chance(0.4) ? 0.0 : _random.Next(-3, 6))];
        _rows = [.. Enumerable.Range(0, rows).Select(_ => _point.Select(_ => Chance(density) ? Coefficient() : 0).ToArray())];
        PlantDependencies();
        _isFeasible = Chance(0.75);
        Problem = Build(largestSide);
    }

    public LinearProgram Problem { get; }

    /// <summary>A feasible point where the problem was built around one, and otherwise empty.</summary>
    public double[] FeasiblePoint => _isFeasible ? _point : [];

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private double Coefficient() => Pick(1, 1, 1, 2, 3, 5) * Pick(1, -1);

    private void PlantDependencies()
    {
        for (int k = _random.Next(2 + (_point.Length / 4)); k > 0; k--)
        {
            (int source, int target, double ratio) = (_random.Next(_point.Length), _random.Next(_point.Length), Pick(1, -1, 2));
            foreach (double[] row in _rows) row[target] = ratio * row[source];
        }

        for (int k = _random.Next(2 + (_rows.Length / 4)); k > 0 && _rows.Length > 1; k--)
        {
            (double first, double second) = (Coefficient(), Pick(0, 1, -1));
            _rows[_random.Next(_rows.Length)] = [.. Pick(_rows).Zip(Pick(_rows), (left, right) => (first * left) + (second * right))];
        }
    }

    private LinearProgram Build(int largestSide)
    {
        double tightness = Pick(0.3, 0.6, 0.9), equalities = Pick(0, 0.3, 0.7), misses = _isFeasible ? 0 : 3.0 / largestSide;
        (double Lower, double Upper)[] bounds = [.. _point.Select(value => Around(value, tightness, 0.08))];
        (double Lower, double Upper)[] sides =
        [
            .. _rows.Select(row => row.Zip(_point, (entry, value) => entry * value).Sum() + (Chance(misses) ? _random.Next(-9, 10) : 0))
                .Select(activity => Around(activity, tightness, equalities)),
        ];

        int sign = Pick(1, -1);
        double[] costs = Chance(0.6) ? BoundedCosts(bounds, sides) : [.. _point.Select(_ => Chance(0.3) ? 0 : Coefficient())];
        var builder = new LinearProgramBuilder
        {
            Sense = sign > 0 ? ObjectiveSense.Minimize : ObjectiveSense.Maximize,
            ObjectiveConstant = Pick(0, 0, 7),
        };
        for (int j = 0; j < costs.Length; j++) builder.AddVariable(null, bounds[j].Lower, bounds[j].Upper, sign * costs[j]);
        foreach ((double[] row, (double lower, double upper)) in _rows.Zip(sides))
        {
            int[] columns = [.. Enumerable.Range(0, row.Length).Where(j => row[j] != 0)];
            builder.AddRow(null, lower, upper, columns, [.. columns.Select(j => row[j])]);
        }

        return builder.Build();
    }

    private (double Lower, double Upper) Around(double value, double tightness, double equalities)
    {
        double Gap() => Chance(tightness) ? 0 : _random.Next(1, 6);

        return Chance(equalities) ? (value, value) : _random.Next(10) switch
        {
            < 4 => (value - Gap(), Infinity),
            < 7 => (-Infinity, value + Gap()),
            < 9 => (value - Gap(), value + 1 + Gap()),
            _ => (-Infinity, Infinity),
        };
    }

    /// <summary>Costs for which a minimisation has a dual solution.</summary>
    private double[] BoundedCosts((double Lower, double Upper)[] bounds, (double Lower, double Upper)[] sides)
    {
        double Multiplier((double Lower, double Upper) range) =>
            Chance(0.4) ? 0 : _random.Next(double.IsFinite(range.Upper) ? -3 : 0, double.IsFinite(range.Lower) ? 4 : 1);

        double[] duals = [.. sides.Select(Multiplier)];
        return [.. bounds.Select((range, j) => Multiplier(range) + _rows.Zip(duals, (row, dual) => row[j] * dual).Sum())];
    }
}
