namespace BatchSolver.Methods.Projection;

/// <summary>The order of magnitude of a set of numbers.</summary>
internal static class Magnitude
{
    /// <summary>How far the largest cost may stand above 1 before its rounding would swamp the optimality tolerance.</summary>
    public const double WidestRange = 1e4;

    /// <summary>Roughly the geometric mean of the finite nonzero entries, as a power of two; 1 where there are none.</summary>
    public static double Typical(ReadOnlySpan<double> numbers)
    {
        (long exponents, int count) = Exponents(numbers);
        return count == 0 ? 1 : Math.ScaleB(1, (int)Math.Round((double)exponents / count));
    }

    private static (long Sum, int Count) Exponents(ReadOnlySpan<double> numbers)
    {
        long sum = 0;
        int count = 0;
        foreach (double number in numbers)
        {
            if (!double.IsNormal(number)) continue;
            sum += ((BitConverter.DoubleToInt64Bits(number) >> 52) & 0x7FF) - 1023;
            count++;
        }

        return (sum, count);
    }
}
