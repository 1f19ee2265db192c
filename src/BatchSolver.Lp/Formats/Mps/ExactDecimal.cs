using System.Globalization;
using System.Numerics;

namespace BatchSolver.Lp.Formats;

/// <summary>
/// The decimal arithmetic of RANGES. MPS gives a row's second bound as a distance from its first, and in doubles some pairs of
/// bounds have no distance that leads from one to the other. In decimals all do, and 0.1 + 0.2 is the 0.3 that was meant.
/// </summary>
internal static class ExactDecimal
{
    /// <summary>The double nearest to a number plus or minus the magnitude of a finite decimal.</summary>
    public static double Shift(double origin, string distance, bool upward)
    {
        if (!NumberText.TryParse(distance, out double rounded) || rounded == 0) return origin;
        (BigInteger digits, int exponent) = Split(distance);
        string sum = Add(Split(Shortest(origin)), (upward ? BigInteger.Abs(digits) : -BigInteger.Abs(digits), exponent));
        return double.Parse(sum, CultureInfo.InvariantCulture);
    }

    /// <summary>A decimal by which <see cref="Shift"/> leads from one number to the other: a short one where it will do.</summary>
    public static string Distance(double from, double to)
    {
        (BigInteger digits, int exponent) = Split(Shortest(from));
        string exact = Add(Split(Shortest(to)), (-digits, exponent)).TrimStart('-');
        string rounded = Shortest(double.Parse(exact, CultureInfo.InvariantCulture));
        return Shift(from, rounded, to > from) == to ? rounded : exact;
    }

    private static string Shortest(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static (BigInteger Digits, int Exponent) Split(string number)
    {
        var plain = new char[number.Length];
        NumberText.Normalize(number, plain);
        string[] parts = new string(plain).Split('e');
        int point = parts[0].IndexOf('.'), decimals = point < 0 ? 0 : parts[0].Length - 1 - point;
        int exponent = parts.Length == 1 ? 0 : int.Parse(parts[1], CultureInfo.InvariantCulture);
        return (BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture), exponent - decimals);
    }

    private static string Add((BigInteger Digits, int Exponent) left, (BigInteger Digits, int Exponent) right)
    {
        int exponent = Math.Min(left.Exponent, right.Exponent);
        BigInteger sum =
            (left.Digits * BigInteger.Pow(10, left.Exponent - exponent)) + (right.Digits * BigInteger.Pow(10, right.Exponent - exponent));
        return string.Create(CultureInfo.InvariantCulture, $"{sum}e{exponent}");
    }
}
