using System.Globalization;
using System.Text;

namespace BatchSolver.Studies.Reports;

/// <summary>Any text as LaTeX that compiles and prints it. A letter that the standard fonts lack is shown by its code point.</summary>
internal static class LatexText
{
    private static readonly Dictionary<int, string> Special = new()
    {
        ['\\'] = @"\textbackslash{}",
        ['^'] = @"\textasciicircum{}",
        ['~'] = @"\textasciitilde{}",
        ['<'] = @"\textless{}",
        ['>'] = @"\textgreater{}",
        ['|'] = @"\textbar{}",
        ['`'] = @"\textasciigrave{}",
        ['"'] = @"\textquotedbl{}",

        // After \\ or \item these would be read as arguments.
        ['['] = "{[}",
        [']'] = "{]}",
        ['*'] = "{*}",
        ['\u00a0'] = "~",
        ['×'] = @"$\times$",
        ['µ'] = @"$\mu$",
        ['²'] = "$^2$",
        ['–'] = "--",
        ['…'] = @"\ldots{}",
        ['“'] = "``",
        ['”'] = "''",
    };

    public static string Of(string text)
    {
        var tex = new StringBuilder();
        int previous = 0;
        foreach (Rune rune in PlainText.OneLine(text).EnumerateRunes())
        {
            // Two of these in a row would be joined into another character.
            if (rune.Value == previous && previous is '-' or '\'' or ',') tex.Append("{}");
            tex.Append(Of(rune));
            previous = rune.Value;
        }

        return tex.ToString();
    }

    private static string Of(Rune rune) => rune.Value switch
    {
        _ when Special.TryGetValue(rune.Value, out string? command) => command,
        '#' or '$' or '%' or '&' or '_' or '{' or '}' => $"\\{rune}",
        < 0x7f or (>= 'À' and <= 'ÿ') => rune.ToString(),
        _ => string.Create(CultureInfo.InvariantCulture, $"{{[}}U+{rune.Value:X4}{{]}}"),
    };
}
