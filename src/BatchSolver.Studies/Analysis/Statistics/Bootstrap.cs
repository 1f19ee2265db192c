using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace BatchSolver.Studies.Analysis.Statistics;

/// <summary>A 95% confidence interval.</summary>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>The chance left in each tail.</summary>
    internal const double Tail = 0.025;

    public bool Contains(double value) => Low <= value && value <= High;

    internal static double StudentQuantile(int freedom) => StudentT.InvCDF(0, 1, freedom, 1 - Tail);
}

internal static class Bootstrap
{
    /// <summary>Fewer values have too few distinct resamples to say anything of their tails.</summary>
    public const int SmallestSample = 5;

    /// <summary>Past this, resampled means are as good as normal, and their limit costs one pass in place of thousands.</summary>
    public const int LargestResampled = 500;

    private const int Resamples = 2000;

    /// <summary>
    /// The expanded percentile interval for the mean: plain percentiles are too narrow in small samples, so the tails are
    /// moved out as Student's t would move them. It depends on the values alone, not on their order or the day.
    /// </summary>
    public static Interval? OfMean(IReadOnlyCollection<double> sample)
    {
        int n = sample.Count;
        if (n < SmallestSample) return null;
        double t = Interval.StudentQuantile(n - 1);
        if (n > LargestResampled)
        {
            (double mean, double deviation) = sample.MeanStandardDeviation();
            return new Interval(mean - (t * deviation / Math.Sqrt(n)), mean + (t * deviation / Math.Sqrt(n)));
        }

        double[] means = ResampledMeans([.. sample.Order()]);
        double tail = Normal.CDF(0, 1, -t * Math.Sqrt(n / (n - 1.0)));
        return new Interval(SortedArrayStatistics.Quantile(means, tail), SortedArrayStatistics.Quantile(means, 1 - tail));
    }

    private static double[] ResampledMeans(double[] sample)
    {
        var random = new Random(Seed: 1);
        double[] means = new double[Resamples];
        foreach (ref double mean in means.AsSpan())
        {
            for (int k = 0; k < sample.Length; k++) mean += sample[random.Next(sample.Length)];
            mean /= sample.Length;
        }

        Array.Sort(means);
        return means;
    }
}
