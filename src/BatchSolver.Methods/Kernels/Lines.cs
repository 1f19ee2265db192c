using System.Numerics;
using static BatchSolver.Methods.Kernels.Vectors;

namespace BatchSolver.Methods.Kernels;

/// <summary>
/// Kernels that visit only some lines of long vectors, a line being <see cref="Line"/> entries. One loop then serves an update
/// that touches three entries and one that touches them all.
/// </summary>
internal static class Lines
{
    private static int Width => Vector<double>.Count;

    /// <summary>Σ mask·left², and Σ mask·left·right.</summary>
    public static (double Squares, double Product) MaskedProducts(
        LineSet lines, ReadOnlySpan<double> left, ReadOnlySpan<double> right, ReadOnlySpan<double> mask)
    {
        ref double a = ref lines.Origin(left), b = ref lines.Origin(right), m = ref lines.Origin(mask);
        Vector<double> squares = default, product = default;
        foreach (int line in lines.Items)
        {
            Vector<double> lineSquares = default, lineProduct = default;
            for (int lane = 0; lane < Line; lane += Width)
            {
                nint k = (line * Line) + lane;
                Vector<double> masked = Load(ref a, k) * Load(ref m, k);
                lineSquares = Vector.MultiplyAddEstimate(masked, masked, lineSquares);
                lineProduct = Vector.MultiplyAddEstimate(masked, Load(ref b, k), lineProduct);
            }

            (squares, product) = (squares + lineSquares, product + lineProduct);
        }

        return (Vector.Sum(squares), Vector.Sum(product));
    }

    /// <summary>target += factor·source; and weights += reweigh·source², but to no less than 1.</summary>
    public static void Exchange(LineSet lines, Span<double> target, double factor, Span<double> weights, double reweigh, ReadOnlySpan<double> source)
    {
        ref double y = ref lines.Origin(target), w = ref lines.Origin(weights), x = ref lines.Origin(source);
        Vector<double> f = new(factor), g = new(reweigh);
        foreach (int line in lines.Items)
        {
            for (int lane = 0; lane < Line; lane += Width)
            {
                nint k = (line * Line) + lane;
                Vector<double> value = Load(ref x, k);
                Store(Vector.MultiplyAddEstimate(f, value, Load(ref y, k)), ref y, k);
                Store(Vector.MaxNative(Vector.MultiplyAddEstimate(g * value, value, Load(ref w, k)), Vector<double>.One), ref w, k);
            }
        }
    }

    /// <summary>Zeroes the target where the mask is 1.</summary>
    public static void ClearMasked(LineSet lines, Span<double> target, ReadOnlySpan<double> mask)
    {
        ref double y = ref lines.Origin(target), m = ref lines.Origin(mask);
        foreach (int line in lines.Items)
        {
            for (int lane = 0; lane < Line; lane += Width)
            {
                nint k = (line * Line) + lane;
                Store(Load(ref y, k) * (Vector<double>.One - Load(ref m, k)), ref y, k);
            }
        }
    }

    /// <summary>Moves the target a share of the way to source·signs.</summary>
    public static void Blend(LineSet lines, Span<double> target, double share, ReadOnlySpan<double> source, ReadOnlySpan<double> signs)
    {
        ref double y = ref lines.Origin(target), x = ref lines.Origin(source), s = ref lines.Origin(signs);
        Vector<double> taken = new(share), kept = new(1 - share);
        foreach (int line in lines.Items)
        {
            for (int lane = 0; lane < Line; lane += Width)
            {
                nint k = (line * Line) + lane;
                Store(Vector.MultiplyAddEstimate(taken, Load(ref x, k) * Load(ref s, k), kept * Load(ref y, k)), ref y, k);
            }
        }
    }

    /// <summary>
    /// Lists the entries with value·sign below −zero and value² above floor·weight, and returns their number. With
    /// <paramref name="recordsOnly"/> the floor rises with each one listed. Lines with nothing below −zero leave the set.
    /// </summary>
    public static int ListNegative(
        LineSet lines, ReadOnlySpan<double> values, ReadOnlySpan<double> signs, ReadOnlySpan<double> weights,
        double zero, double floor, bool recordsOnly, Span<int> found)
    {
        ref double v = ref lines.Origin(values), s = ref lines.Origin(signs), w = ref lines.Origin(weights);
        Vector<double> below = new(-zero), least = new(floor);
        int count = 0;
        LineSet.Sieve sieve = lines.Sift();
        foreach (int line in sieve.Lines)
        {
            Vector<long> anyNegative = default;
            for (int lane = 0; lane < Line; lane += Width)
            {
                int k = (line * Line) + lane;
                Vector<double> value = Load(ref v, k) * Load(ref s, k);
                Vector<long> negative = Vector.LessThan(value, below);
                anyNegative |= negative;
                for (uint lanes = Lanes(negative & Vector.GreaterThan(value * value, least * Load(ref w, k))); lanes != 0; lanes &= lanes - 1)
                {
                    int entry = found[count++] = k + BitOperations.TrailingZeroCount(lanes);
                    if (recordsOnly) least = Vector.MaxNative(least, new Vector<double>(values[entry] * values[entry] / weights[entry]));
                }
            }

            sieve.Pass(line, anyNegative != Vector<long>.Zero);
        }

        sieve.Finish();
        return count;
    }

    /// <summary>
    /// The entry whose masked rate runs fastest, and faster than <paramref name="least"/>, into a bound that it is within
    /// <paramref name="tight"/> of; or −1. Lines with no such entry leave the set.
    /// </summary>
    public static int FastestAgainstBound(
        LineSet lines, ReadOnlySpan<double> rates, ReadOnlySpan<double> mask, ReadOnlySpan<double> values,
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double least, double tight)
    {
        ref double r = ref lines.Origin(rates), m = ref lines.Origin(mask), v = ref lines.Origin(values);
        ref double lo = ref lines.Origin(lower), hi = ref lines.Origin(upper);
        Vector<double> slowest = new(least), record = slowest, room = new(tight);
        int fastest = -1;
        LineSet.Sieve sieve = lines.Sift();
        foreach (int line in sieve.Lines)
        {
            Vector<long> any = default;
            for (int lane = 0; lane < Line; lane += Width)
            {
                int k = (line * Line) + lane;
                Vector<double> rate = Load(ref r, k) * Load(ref m, k), speed = Vector.Abs(rate);
                Vector<long> isTight = Vector.LessThanOrEqual(Blocking.Slack(rate, Load(ref v, k), Load(ref lo, k), Load(ref hi, k)), room);
                any |= isTight & Vector.GreaterThan(speed, slowest);
                for (uint lanes = Lanes(isTight & Vector.GreaterThan(speed, record)); lanes != 0; lanes &= lanes - 1)
                {
                    int entry = k + BitOperations.TrailingZeroCount(lanes);
                    if (Math.Abs(rates[entry]) > record[0]) (fastest, record) = (entry, new Vector<double>(Math.Abs(rates[entry])));
                }
            }

            sieve.Pass(line, any != Vector<long>.Zero);
        }

        sieve.Finish();
        return fastest;
    }
}
