using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BatchSolver.Studies.Analysis.Statistics;

/// <summary>The least-squares fit of log cost to the logarithms of one or more sizes.</summary>
/// <param name="Exponents">One for each size, with Student's interval.</param>
/// <param name="Explained">R²: the share of the variance of log cost that the fit explains; null where the cost is constant.</param>
internal sealed record PowerLaw(IReadOnlyList<(double Value, Interval Interval)> Exponents, double? Explained)
{
    /// <summary>Sizes whose logarithms are more alike than this have effects that cannot be told apart.</summary>
    private const double Collinear = 0.95;

    /// <summary>Null where the sizes do not vary, vary together, or leave nothing to estimate the scatter from.</summary>
    public static PowerLaw? Fit(IReadOnlyList<double[]> sizes, double[] costs)
    {
        int freedom = costs.Length - sizes.Count - 1;
        if (freedom < 1 || !sizes.All(Varies) || (sizes.Count == 2 && VaryTogether(sizes[0], sizes[1]))) return null;
        if (!Varies(costs)) return new PowerLaw([.. sizes.Select(_ => (0.0, new Interval(0, 0)))], null);

        Matrix<double> x = Matrix<double>.Build.DenseOfColumnVectors(sizes.Select(CentredLogs));
        Vector<double> y = CentredLogs(costs);
        Matrix<double> inverse = x.TransposeThisAndMultiply(x).Inverse();
        Vector<double> slopes = inverse * x.TransposeThisAndMultiply(y);
        Vector<double> residuals = y - (x * slopes);
        double unexplained = residuals * residuals;
        double reach = Interval.StudentQuantile(freedom) * Math.Sqrt(unexplained / freedom);
        return new PowerLaw(
            [.. slopes.Select((slope, k) => (slope, Around(slope, reach * Math.Sqrt(inverse[k, k]))))],
            1 - (unexplained / (y * y)));
    }

    public static bool Varies(double[] values) => Array.Exists(values, value => value != values[0]);

    public static bool VaryTogether(double[] first, double[] second) =>
        Math.Abs(Correlation.Pearson(CentredLogs(first), CentredLogs(second))) > Collinear;

    private static Interval Around(double centre, double reach) => new(centre - reach, centre + reach);

    private static Vector<double> CentredLogs(double[] values)
    {
        Vector<double> logs = Vector<double>.Build.DenseOfArray(values).PointwiseLog();
        return logs - logs.Mean();
    }
}
