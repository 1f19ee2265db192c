using System.Globalization;

namespace BatchSolver.Lp.Formats;

/// <summary>Numbers as problem files spell them, whatever the machine's locale.</summary>
internal static class NumberText
{
    /// <summary>Room for any double in its shortest spelling.</summary>
    public const int LongestDouble = 32;

    // Room for the exact difference of any two doubles, which is the longest number that makes sense.
    private const int LongestNumber = 800;

    // Whole numbers and powers of ten up to these are exact doubles, so that their quotient is correctly rounded.
    private const long LargestExactInteger = 1L << 53;
    private const int DigitsInLong = 18;

    private const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>Reads a decimal number with an E or D exponent, or an infinity. NaN is not a number.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        TryParsePlain(text, out value) || TryParseAny(text, out value);

    public static bool IsInfinity(ReadOnlySpan<char> word) => word.Is("inf") || word.Is("infinity") || word is "∞";

    /// <summary>A finite or infinite number, or a located error.</summary>
    public static double Number(this ReadLog log, ReadOnlySpan<char> text) =>
        TryParse(text, out double value) ? value : throw NotANumber(log, text);

    public static double Coefficient(this ReadLog log, ReadOnlySpan<char> text) =>
        log.Number(text) is var value && double.IsFinite(value)
            ? value
            : throw log.Error($"the coefficient {ReadLog.Quote(text)} is infinite");

    /// <summary>The spelling that .NET parses: E for Fortran's D, and a hyphen for the typeset minus.</summary>
    public static void Normalize(ReadOnlySpan<char> text, Span<char> plain)
    {
        for (int k = 0; k < text.Length; k++) plain[k] = text[k] switch { 'd' or 'D' or 'E' => 'e', '−' => '-', var other => other };
    }

    private static ProblemFormatException NotANumber(ReadLog log, ReadOnlySpan<char> text) =>
        text.TrimStart("+-").Is("nan") ? log.NaN() : log.Error(
        text.IsEmpty ? "a number is missing"
        : text.Contains(',') ? $"{ReadLog.Quote(text)} is not a number: write decimals with a point, and no commas"
        : $"{ReadLog.Quote(text)} is not a number");

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        bool negative = text is ['-', ..];
        if (negative || text is ['+', ..]) text = text[1..];
        if (text.IsEmpty || text.Length > DigitsInLong || text is ".") return false;

        long digits = 0;
        int point = -1;
        for (int k = 0; k < text.Length; k++)
        {
            if (char.IsAsciiDigit(text[k])) digits = (digits * 10) + (text[k] - '0');
            else if (text[k] == '.' && point < 0) point = k;
            else return false;
        }

        if (digits > LargestExactInteger) return false;
        value = (negative ? -digits : digits) / PowersOfTen[point < 0 ? 0 : text.Length - 1 - point];
        return true;
    }

    private static bool TryParseAny(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.IsEmpty || text.Length > LongestNumber) return false;
        Span<char> plain = stackalloc char[text.Length];
        Normalize(text, plain);
        if (!IsInfinity(plain[0] is '+' or '-' ? plain[1..] : plain))
            return double.TryParse(plain, Style, CultureInfo.InvariantCulture, out value) && !double.IsNaN(value);

        value = plain[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return true;
    }
}
