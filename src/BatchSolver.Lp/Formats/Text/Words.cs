namespace BatchSolver.Lp.Formats;

/// <summary>What the text formats agree on about blanks and keywords.</summary>
internal static class Words
{
    /// <summary>
    /// Spaces and tabs, and what editors leave behind: no-break and zero-width spaces, form feeds, DOS's end-of-file mark.
    /// </summary>
    public static bool IsBlank(char c) =>
        c <= ' ' ? c is ' ' or (>= '\t' and <= '\r') or '\u001A' : c >= '\u0085' && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B');

    public static bool Is(this ReadOnlySpan<char> word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public static int SkipBlanks(ReadOnlySpan<char> line, int position)
    {
        while (position < line.Length && IsBlank(line[position])) position++;
        return position;
    }

    public static int SkipWord(ReadOnlySpan<char> line, int position)
    {
        while (position < line.Length && !IsBlank(line[position])) position++;
        return position;
    }

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        text = text[SkipBlanks(text, 0)..];
        while (!text.IsEmpty && IsBlank(text[^1])) text = text[..^1];
        return text;
    }

    /// <summary>The sense that a word names, or null.</summary>
    public static ObjectiveSense? Sense(ReadOnlySpan<char> word) =>
        word.Is("max") || word.Is("maximize") || word.Is("maximise") || word.Is("maximum") ? ObjectiveSense.Maximize
        : word.Is("min") || word.Is("minimize") || word.Is("minimise") || word.Is("minimum") ? ObjectiveSense.Minimize
        : null;
}
