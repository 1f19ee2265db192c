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

    /// <summary>Shares of the largest component below which a ray that needs its small components may still hold only noise.</summary>
    private static readonly double[] NoiseFloors = [1e-12, 1e-15, 0];

    /// <summary>Judges a ray, and measures sums of noise against the given length; 0 holds every sum to its own terms.</summary>
    private delegate (double Residual, string? Reason) Proof(double[] ray, double length);

    public static (double Residual, string? Reason) Farkas(LinearProgram problem, ReadOnlySpan<double> ray, Yardstick yardstick)
    {
        double[] weights = ray.ToArray();
        for (int i = 0; i < weights.Length; i++)
        {
            if (double.IsInfinity(weights[i] > 0 ? problem.RowLower[i] : problem.RowUpper[i])) weights[i] = 0;
        }

        return Normalize(weights)
            ? WithoutNoise(
                weights, i => yardstick.Sizes.Multiplier(Place.Row(i)), yardstick, (kept, length) => Contradicts(problem, kept, length, yardstick))
            : (0, "the Farkas ray weighs no bound");
    }

    public static (double Residual, string? Reason) Unbounded(LinearProgram problem, ReadOnlySpan<double> ray, Yardstick yardstick)
    {
        double[] direction = ray.ToArray();
        for (int j = 0; j < direction.Length; j++)
        {
            if (double.IsFinite(direction[j] > 0 ? problem.ColumnUpper[j] : problem.ColumnLower[j])) direction[j] = 0;
        }

        return Normalize(direction)
            ? WithoutNoise(
                direction, j => yardstick.Sizes.Value(Place.Column(j)), yardstick, (kept, length) => Improves(problem, kept, length, yardstick))
            : (0, "the ray moves no variable that is free to move");
    }

    /// <summary>
    /// A component small enough for its leaning to be excused must not supply the margin, or a large one that proves nothing would
    /// make a proof of any noise. So such components are dropped, and a ray that needs some of them gets no such excuse.
    /// </summary>
    private static (double Residual, string? Reason) WithoutNoise(double[] ray, Func<int, double> unit, Yardstick yardstick, Proof proof)
    {
        double[] sizes = [.. ray.Select((component, k) => component == 0 ? 0 : Math.Abs(component) / unit(k))];
        double length = sizes.Max();
        double[] Above(double share) => [.. ray.Select((component, k) => sizes[k] > share * length ? component : 0)];

        (double Residual, string? Reason) first = proof(Above(yardstick.RayTolerance), length);
        return first.Reason is null
            ? first
            : NoiseFloors.Select(floor => proof(Above(floor), 0)).FirstOrDefault(strict => strict.Reason is null, first);
    }

    private static (double Residual, string? Reason) Contradicts(LinearProgram problem, double[] weights, double length, Yardstick yardstick)
    {
        NaturalSizes sizes = yardstick.Sizes;
        double margin = 0, marginTerms = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] == 0) continue;
            double term = weights[i] * (weights[i] > 0 ? problem.RowLower[i] : problem.RowUpper[i]);
            margin += term;
            marginTerms += Math.Abs(term);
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

    private static (double Residual, string? Reason) Improves(LinearProgram problem, double[] direction, double length, Yardstick yardstick)
    {
        NaturalSizes sizes = yardstick.Sizes;
        double sign = problem.Sense == ObjectiveSense.Maximize ? 1 : -1, gain = 0, gainTerms = 0;
        for (int j = 0; j < direction.Length; j++)
        {
            gain += sign * problem.Objective[j] * direction[j];
            gainTerms += Math.Abs(problem.Objective[j] * direction[j]);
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
