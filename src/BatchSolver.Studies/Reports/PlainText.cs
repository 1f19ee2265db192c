namespace BatchSolver.Studies.Reports;

public static class PlainText
{
    /// <summary>Replaces with spaces what would break a line, command a terminal or turn the text's direction.</summary>
    public static string OneLine(string text) =>
        text.Any(Disturbs) ? string.Concat(text.Select(letter => Disturbs(letter) ? ' ' : letter)) : text;

    private static bool Disturbs(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
