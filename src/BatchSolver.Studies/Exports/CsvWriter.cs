using System.Buffers;
using System.Globalization;
using System.Text;

namespace BatchSolver.Studies.Exports;

/// <summary>CSV in UTF-8, in which text that a spreadsheet would evaluate stays text.</summary>
internal sealed class CsvWriter : ITableWriter, IDisposable
{
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@＝＋－＠");

    // Some spreadsheets split on semicolons or tabs, which would start a new cell inside the text.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly StreamWriter _text;
    private bool _inRow;

    public CsvWriter(Stream output, IEnumerable<string> names)
    {
        _text = new StreamWriter(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), leaveOpen: true);
        foreach (string name in names) Write(name);
        EndRow();
    }

    public void Write(string? text)
    {
        Separate();
        if (string.IsNullOrEmpty(text)) return;
        if (LooksLikeFormula(text)) text = "'" + text;
        _text.Write(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    public void Write(long? count) => WriteNumber(count);

    public void Write(double? number) => WriteNumber(number);

    public void Write(bool flag) => Write(flag ? "true" : "false");

    public void EndRow()
    {
        _text.Write('\n');
        _inRow = false;
    }

    public void Dispose() => _text.Dispose();

    public ValueTask FlushAsync(CancellationToken cancellation) => new(_text.FlushAsync(cancellation));

    public ValueTask DisposeAsync() => _text.DisposeAsync();

    private static bool LooksLikeFormula(string text) =>
        text[0] is '\t' or '\r' or '\n' || (text.AsSpan().TrimStart() is [var first, ..] && FormulaStarts.Contains(first));

    private void WriteNumber<T>(T? value)
        where T : struct, ISpanFormattable
    {
        Separate();
        Span<char> digits = stackalloc char[32];
        if (value is { } number && number.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture)) _text.Write(digits[..length]);
    }

    private void Separate()
    {
        if (_inRow) _text.Write(',');
        _inRow = true;
    }
}
