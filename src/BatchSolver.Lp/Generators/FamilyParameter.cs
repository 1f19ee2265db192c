using System.Globalization;

namespace BatchSolver.Lp;

/// <summary>One setting of a problem family: a whole number, a fraction or a choice of words.</summary>
public sealed class FamilyParameter
{
    private readonly double _minimum, _maximum;
    private readonly bool _isWhole;

    private FamilyParameter(string name, string description, double initial, double minimum, double maximum, bool isWhole, string[] choices)
    {
        (Name, Description, Choices) = (name, description, choices);
        (DefaultValue, _minimum, _maximum, _isWhole) = (initial, minimum, maximum, isWhole);
    }

    /// <summary>The name that studies and commands use.</summary>
    public string Name { get; }

    /// <summary>One line for listings.</summary>
    public string Description { get; }

    /// <summary>The words that it can be set to; empty for a number.</summary>
    public IReadOnlyList<string> Choices { get; }

    /// <summary>The value where none is given.</summary>
    public string Default => Format(DefaultValue);

    /// <summary>The allowed values in words, such as "a whole number from 1 to 100".</summary>
    public string Allowed =>
        Choices.Count > 0
            ? string.Join(" or ", Choices)
            : $"a {(_isWhole ? "whole " : "")}number from {Format(_minimum)} to {Format(_maximum)}";

    // A choice is held as its position.
    internal double DefaultValue { get; }

    /// <summary>The one spelling of a value that recipes use.</summary>
    /// <exception cref="FormatException">The value is not allowed; the message says what is.</exception>
    public string Normalize(string value) => Format(Parse(value));

    internal static FamilyParameter Whole(string name, string description, int initial, int minimum, int maximum) =>
        new(name, description, initial, minimum, maximum, isWhole: true, []);

    internal static FamilyParameter Fraction(string name, string description, double initial) =>
        new(name, description, initial, 0, 1, isWhole: false, []);

    internal static FamilyParameter Choice(string name, string description, params string[] choices) =>
        new(name, description, 0, 0, choices.Length - 1, isWhole: true, choices);

    internal double Parse(string text)
    {
        string word = text.Trim().ToLowerInvariant().Replace("center", "centre", StringComparison.Ordinal);
        double value = Choices.Count > 0 ? Array.IndexOf([.. Choices], word)
            : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number + 0.0
            : double.NaN;
        return value >= _minimum && value <= _maximum && (!_isWhole || double.IsInteger(value))
            ? value
            : throw new FormatException($"{Name} must be {Allowed}, not '{text}'");
    }

    internal string Format(double value) => Choices.Count > 0 ? Choices[(int)value] : value.ToString(CultureInfo.InvariantCulture);
}
