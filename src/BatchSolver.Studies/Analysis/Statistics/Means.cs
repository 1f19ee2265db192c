using MathNet.Numerics.Statistics;

namespace BatchSolver.Studies.Analysis.Statistics;

internal static class Means
{
    /// <summary>exp(mean(log(x + shift))) − shift, or null of nothing. The shift keeps tiny costs from deciding the mean.</summary>
    public static double? ShiftedGeometric(IEnumerable<double> values, double shift)
    {
        double mean = values.Select(value => Math.Log(1 + (value / shift))).Mean();
        return double.IsNaN(mean) ? null : shift * (Math.Exp(mean) - 1);
    }

    public static double? Geometric(IEnumerable<double> positive)
    {
        double mean = positive.Select(value => Math.Log(value)).Mean();
        return double.IsNaN(mean) ? null : Math.Exp(mean);
    }

    /// <summary>Sorts in place. Unlike an interpolating quantile, it takes infinite values.</summary>
    public static double Median(Span<double> values)
    {
        values.Sort();
        return (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2;
    }

    /// <summary>log(a / b), such that equal ratios and their reciprocals have exactly the same size, and so tie in a ranking.</summary>
    public static double LogRatio(double a, double b) => a >= b ? Math.Log(a / b) : -Math.Log(b / a);
}
