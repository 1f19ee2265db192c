using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace BatchSolver.Studies.Definition.Syntax;

/// <summary>Turns a study's bytes into values, whatever editor saved them.</summary>
internal static partial class Document
{
    private const int WesternCodePage = 1252;
    private const string GuessedEncoding = "the file is not UTF-8 and was read as Windows-1252";

    /// <exception cref="StudyFormatException">The syntax is wrong, or the document passes a limit.</exception>
    public static Node Parse(ReadOnlyMemory<byte> bytes, StudyLog log)
    {
        if (bytes.Length > StudyLimits.DocumentBytes)
            throw log.Fatal(0, $"the study is larger than the limit of {StudyLimits.DocumentBytes:N0} bytes");
        string text = WithoutPasteMarks(Decode(bytes.Span, log));
        if (text.Contains('\0', StringComparison.Ordinal)) throw log.Fatal(0, "this is not a text file; a study is written in YAML or JSON");

        try
        {
            return ParseText(text, log);
        }
        catch (StudyFormatException wrong) when (wrong.Mistakes is [var only] && UnicodeOf(bytes.Span) is null)
        {
            // The guess may be the cause: in Shift JIS and GBK, half a letter can be a backslash.
            throw log.Fatal(only.Line, $"{only.Cause} ({GuessedEncoding}; save it as UTF-8)");
        }
    }

    /// <summary>The text, with every kind of line end turned into a line feed.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, StudyLog log)
    {
        Encoding? encoding = UnicodeOf(bytes);
        if (encoding is null) log.Warn(0, $"{GuessedEncoding}; if its names look wrong, save it as UTF-8");
        string text = (encoding ?? CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!).GetString(bytes);

        // Old editors end a file with Ctrl-Z or pad it with zeros.
        return text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    public static StudyFormatException TooDeep(StudyLog log, int line) =>
        log.Fatal(line, $"lists and mappings are nested deeper than the limit of {StudyLimits.Nesting} levels");

    private static Node ParseText(string text, StudyLog log)
    {
        ReadOnlySpan<char> start = text.AsSpan().TrimStart();
        if (start is not (['{' or '[', ..] or ['/', '/' or '*', ..])) return YamlTree.Parse(text, log);

        // Braces may also be YAML's, whose keys need no double quotes.
        if (JsonTree.Parse(text, log, out StudyFormatException? notJson) is { } json) return json;
        return start is ['{', .. var rest] && rest.TrimStart() is not ['"' or '/', ..] ? YamlTree.Parse(text, log) : throw notJson!;
    }

    private static Encoding? UnicodeOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
    };

    public static StudyFormatException TooManyValues(StudyLog log, int line) =>
        log.Fatal(line, $"the study has more values than the limit of {StudyLimits.Values:N0}, counting what aliases stand for");

    // Text copied from a page or a chat brings its code fence along, and no-break spaces where YAML needs plain ones.
    private static string WithoutPasteMarks(string text) => PasteMarks().Replace(text, mark => new string(' ', mark.Length));

    [GeneratedRegex(@"^```[a-zA-Z]*$|^ *\u00A0[ \u00A0]*|(?<=[:,-])\u00A0", RegexOptions.Multiline)]
    private static partial Regex PasteMarks();
}
