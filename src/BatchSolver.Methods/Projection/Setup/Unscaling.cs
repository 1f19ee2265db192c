using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>Turns the state in which a method ended into an answer in the problem's own units.</summary>
internal static class Unscaling
{
    public static Answer Unfinished(SolveStatus status, Polytope polytope) => new(status) { Values = Point(polytope, polytope.Values) };

    public static Answer Optimum(Projector projector)
    {
        Polytope polytope = projector.Polytope;
        var reducedCosts = new double[polytope.Source.ColumnCount];
        for (int j = 0; j < reducedCosts.Length; j++)
        {
            if (projector.WorkingSet.Contains(j)) reducedCosts[j] = projector.Solution[j] / (polytope.CostScale * polytope.Metric.Columns[j]);
        }

        return new Answer(SolveStatus.Optimal)
        {
            Values = Point(polytope, polytope.Values),
            Duals = RowMultipliers(projector, 1 / polytope.CostScale),
            ReducedCosts = reducedCosts,
        };
    }

    /// <summary>Where the feasibility phase ends with violation left, its multipliers prove that it must.</summary>
    public static Answer Farkas(Projector projector) => new(SolveStatus.Infeasible) { FarkasRay = RowMultipliers(projector, -1) };

    public static Answer Ray(Projector projector, ReadOnlySpan<double> feasiblePoint)
    {
        Polytope polytope = projector.Polytope;
        var ray = new double[polytope.Source.ColumnCount];
        Vectors.Multiply(ray, projector.Rates, polytope.Metric.Columns, 1 / projector.Norm);
        return new Answer(SolveStatus.Unbounded) { Values = Point(polytope, feasiblePoint), UnboundedRay = ray };
    }

    private static double[] Point(Polytope polytope, ReadOnlySpan<double> scaled)
    {
        ReadOnlySpan<double> lower = polytope.Source.ColumnLower, upper = polytope.Source.ColumnUpper;
        var point = new double[polytope.Source.ColumnCount];
        for (int j = 0; j < point.Length; j++)
        {
            // Scaling there and back must not move a variable off its bound.
            point[j] = scaled[j] == polytope.Lower[j] ? lower[j]
                : scaled[j] == polytope.Upper[j] ? upper[j]
                : scaled[j] * polytope.Metric.Columns[j];
        }

        return point;
    }

    private static double[] RowMultipliers(Projector projector, double factor)
    {
        Polytope polytope = projector.Polytope;
        var multipliers = new double[polytope.Rows];
        foreach (int k in projector.WorkingSet.Members)
        {
            int row = k - polytope.Variables;
            if (row >= 0) multipliers[row] = projector.Solution[k] * polytope.Metric.Rows[row] * factor;
        }

        return multipliers;
    }
}
