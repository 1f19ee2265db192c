namespace BatchSolver.Lp;

/// <summary>
/// Checks the two kinds of ray. Components of the wrong sign are dropped first: what is left must be a proof by itself.
/// Its product with A may lean the wrong way only by noise, and the proof must have margin enough to pay for that noise.
/// </summary>
internal static class RayCheck
{
    /// <summary>Noise is charged as if values and multipliers were this many times their natural size.</summary>
    private const double Reach = 1e3;

    /// <summary>Where all of a sum's terms are noise, it is measured against this share of the ray's largest component.</summary>
    private const double NoiseShare = 0.1;

    public static (double Residual, string? Reason) Farkas(LinearProgram problem, ReadOnlySpan<double> ray, Yardstick yardstick)
    {
        double[] weights = ray.ToArray();
        for (int i = 0; i < weights.Length; i++)
        {
            if (double.IsInfinity(weights[i] > 0 ? problem.RowLower[i] : problem.RowUpper[i])) weights[i] = 0;
        }

        if (!Normalize(weights)) return (0, "the Farkas ray weighs no bound");

        NaturalSizes sizes = yardstick.Sizes;
        double margin = 0, marginTerms = 0, length = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] == 0) continue;
            double term = weights[i] * (weights[i] > 0 ? problem.RowLower[i] : problem.RowUpper[i]);
            margin += term;
            marginTerms += Math.Abs(term);
            length = Math.Max(length, Math.Abs(weights[i]) / sizes.Multiplier(Place.Row(i)));
        }

        Worst leaning = default;
        for (int j = 0; j < problem.ColumnCount; j++)
        {
            var combined = PreciseSum.OfColumn(problem.Matrix, j, weights);
            double entry = combined.Value, terms = combined.Terms;
            if (entry == 0 && double.IsFinite(terms)) continue;
            var place = Place.Column(j);
            double bound = entry > 0 ? problem.ColumnUpper[j] : problem.ColumnLower[j];
            double share = Share(entry, terms, length * sizes.Multiplier(place)), reach = Reach * sizes.Value(place);
            if (double.IsInfinity(bound) || (share <= Yardstick.Rounding && Math.Sign(entry) * bound > reach))
            {
                leaning.Note(share, place);
                margin -= Math.Abs(entry) * reach;
            }
            else
            {
                margin -= entry * bound;
                marginTerms += terms * Math.Abs(bound);
            }
        }

        return (leaning.Size,
            leaning.Size > yardstick.RayTolerance ? leaning.Describe(problem, "has no bound where the Farkas ray leans on it by")
            : margin > Yardstick.Rounding * marginTerms ? null
            : "the Farkas ray shows no contradiction");
    }

    public static (double Residual, string? Reason) Unbounded(LinearProgram problem, ReadOnlySpan<double> ray, Yardstick yardstick)
    {
        double[] direction = ray.ToArray();
        for (int j = 0; j < direction.Length; j++)
        {
            if (double.IsFinite(direction[j] > 0 ? problem.ColumnUpper[j] : problem.ColumnLower[j])) direction[j] = 0;
        }

        if (!Normalize(direction)) return (0, "the ray moves no variable that is free to move");

        NaturalSizes sizes = yardstick.Sizes;
        double sign = problem.Sense == ObjectiveSense.Maximize ? 1 : -1, gain = 0, gainTerms = 0, length = 0;
        for (int j = 0; j < direction.Length; j++)
        {
            gain += sign * problem.Objective[j] * direction[j];
            gainTerms += Math.Abs(problem.Objective[j] * direction[j]);
            length = Math.Max(length, Math.Abs(direction[j]) / sizes.Value(Place.Column(j)));
        }

        using var rates = new RowSums(problem.Matrix, direction);
        Worst leaning = default;
        for (int i = 0; i < problem.RowCount; i++)
        {
            double rate = rates[i].Value;
            if (rate == 0 || (!double.IsNaN(rate) && double.IsInfinity(rate > 0 ? problem.RowUpper[i] : problem.RowLower[i]))) continue;
            var place = Place.Row(i);
            leaning.Note(Share(rate, rates[i].Terms, length * sizes.Value(place)), place);
            gain -= Math.Abs(rate) * Reach * sizes.Multiplier(place);
        }

        return (leaning.Size,
            leaning.Size > yardstick.RayTolerance ? leaning.Describe(problem, "blocks the ray, which runs into it at a rate of")
            : gain > Yardstick.Rounding * gainTerms ? null
            : "the ray does not improve the objective");
    }

    private static double Share(double sum, double terms, double rayLength) =>
        double.IsFinite(terms) ? Math.Abs(sum) / Math.Max(terms, NoiseShare * rayLength) : double.PositiveInfinity;

    /// <summary>Scales by a power of two, so that the ray's length cannot matter. False for the zero ray.</summary>
    private static bool Normalize(Span<double> ray)
    {
        double largest = 0;
        foreach (double component in ray) largest = Math.Max(largest, Math.Abs(component));
        if (largest == 0) return false;

        int exponent = Math.ILogB(largest);
        foreach (ref double component in ray) component = Math.ScaleB(component, -exponent);
        return true;
    }
}
