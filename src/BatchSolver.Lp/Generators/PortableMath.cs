namespace BatchSolver.Lp.Generators;

/// <summary>Logarithms and powers from the four operations alone, whose last bits are the same on every processor and system.</summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453, Sqrt2 = 1.4142135623730951;
    private const long MantissaBits = (1L << 52) - 1, BitsOfOne = 1023L << 52;
    private const int ExponentialTerms = 16;

    /// <summary>The natural logarithm of a positive, normal number.</summary>
    public static double Log(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        int exponent = (int)(bits >> 52) - 1023;
        double mantissa = BitConverter.Int64BitsToDouble((bits & MantissaBits) | BitsOfOne);
        if (mantissa > Sqrt2) (mantissa, exponent) = (mantissa / 2, exponent + 1);

        // ln m = 2 (z + z³/3 + z⁵/5 + …) for z = (m − 1)/(m + 1); the even and odd terms are summed side by side.
        double z = (mantissa - 1) / (mantissa + 1), s = z * z, q = s * s;
        double even = 1 + (q * ((1.0 / 5) + (q * ((1.0 / 9) + (q * ((1.0 / 13) + (q * (1.0 / 17))))))));
        double odd = (1.0 / 3) + (q * ((1.0 / 7) + (q * ((1.0 / 11) + (q * ((1.0 / 15) + (q * (1.0 / 19))))))));
        return (exponent * Ln2) + (2 * z * (even + (s * odd)));
    }

    /// <summary>A power of a number that is positive or zero.</summary>
    public static double Power(double value, double exponent)
    {
        if (value == 0) return 0;
        double logarithm = exponent * Log(value), doublings = Math.Round(logarithm / Ln2), rest = logarithm - (doublings * Ln2), sum = 1;
        for (int k = ExponentialTerms; k > 0; k--) sum = 1 + (sum * rest / k);
        return Math.ScaleB(sum, (int)doublings);
    }
}
