namespace BatchSolver.Lp.Generators;

/// <summary>
/// Minimises c·x subject to a·x ≤ 1 by a textbook tableau. The library's methods change from release to release and round
/// differently on different processors, and a generated start may do neither. Random normals are never degenerate.
/// </summary>
internal static class WorstVertex
{
    // The normals have unit length, so anything smaller is rounding.
    private const double Negligible = 1e-11;

    /// <summary>The worst vertex; where the objective falls without end, the last point before it does.</summary>
    public static double[] Find(double[] normals, double[] objective)
    {
        int n = objective.Length, m = normals.Length / n;

        // A direction holds the rates at which the m slacks, the n variables and the objective change along it.
        var directions = new double[n][];
        for (int j = 0; j < n; j++)
        {
            directions[j] = new double[m + n + 1];
            for (int i = 0; i < m; i++) directions[j][i] = -normals[(j * m) + i];
            (directions[j][m + j], directions[j][^1]) = (1, objective[j]);
        }

        var point = new double[m + n + 1];
        point.AsSpan(0, m).Fill(1);

        // The first n steps reach a vertex, along directions that may be taken either way; the others follow edges.
        for (int step = 0; ; step++)
        {
            double[]? direction = step < n ? directions[step] : SteepestEdge(directions, m);
            if (direction is null) break;
            if (direction[^1] > 0) AddMultiple(direction, -2, direction);
            if (Blocker(point, direction, m) is not int row) break;

            AddMultiple(point, -point[row] / direction[row], direction);
            foreach (double[] other in directions.Where(other => other != direction))
                AddMultiple(other, -other[row] / direction[row], direction);
            double slackRate = direction[row];
            foreach (ref double rate in direction.AsSpan()) rate /= slackRate;
        }

        return point[m..^1];
    }

    private static double[]? SteepestEdge(double[][] directions, int m) =>
        directions.Where(direction => direction[^1] < -Negligible)
            .MinBy(direction => direction[^1] / Math.Sqrt(direction[m..^1].Aggregate(0.0, (sum, rate) => sum + (rate * rate))));

    private static int? Blocker(double[] point, double[] direction, int m)
    {
        (int? blocker, double shortest) = (null, double.PositiveInfinity);
        for (int i = 0; i < m; i++)
        {
            if (direction[i] < -Negligible && point[i] / -direction[i] < shortest) (blocker, shortest) = (i, point[i] / -direction[i]);
        }

        return blocker;
    }

    private static void AddMultiple(double[] target, double factor, double[] source)
    {
        for (int k = 0; k < target.Length; k++) target[k] += factor * source[k];
    }
}
