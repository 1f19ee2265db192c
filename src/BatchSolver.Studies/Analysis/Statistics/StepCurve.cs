namespace BatchSolver.Studies.Analysis.Statistics;

/// <summary>The share of a population at or below each value: a staircase, exact at every corner that it keeps.</summary>
internal sealed record StepCurve(IReadOnlyList<double> Values, IReadOnlyList<double> Shares)
{
    /// <summary>Finer than a chart can show.</summary>
    public const int Resolution = 250;

    /// <param name="values">Positive; those of the population that have none never count.</param>
    /// <param name="population">The whole of which shares are taken.</param>
    public static StepCurve Of(IEnumerable<double> values, int population)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        List<double> corners = [], shares = [];
        double widthStep = sorted.Length == 0 ? 1 : Math.Pow(sorted[^1] / sorted[0], 1.0 / Resolution);
        for (int k = 0; k < sorted.Length; k++)
        {
            bool last = k == sorted.Length - 1;
            if (!last && sorted[k + 1] == sorted[k]) continue;
            double share = (k + 1.0) / population;
            if (!last && corners.Count > 0 && share - shares[^1] < 1.0 / Resolution && sorted[k + 1] < corners[^1] * widthStep) continue;
            corners.Add(sorted[k]);
            shares.Add(share);
        }

        return new StepCurve(corners, shares);
    }
}
