using System.Text.Encodings.Web;
using System.Text.Json;

namespace BatchSolver.Studies.Exports;

/// <summary>One JSON object a line.</summary>
internal sealed class JsonLinesWriter(Stream output, IEnumerable<string> names) : ITableWriter
{
    private readonly JsonEncodedText[] _names = [.. names.Select(name => JsonEncodedText.Encode(name))];
    private readonly Utf8JsonWriter _json = new(output, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    private int _column;

    public void Write(string? text) => _json.WriteString(NextName(), text);

    public void Write(long? count)
    {
        if (count is { } value) _json.WriteNumber(NextName(), value);
        else _json.WriteNull(NextName());
    }

    public void Write(double? number)
    {
        if (number is { } value) _json.WriteNumber(NextName(), value);
        else _json.WriteNull(NextName());
    }

    public void Write(bool flag) => _json.WriteBoolean(NextName(), flag);

    public void EndRow()
    {
        _json.WriteEndObject();
        _json.Flush();
        _json.Reset();
        output.WriteByte((byte)'\n');
        _column = 0;
    }

    public ValueTask FlushAsync(CancellationToken cancellation) => ValueTask.CompletedTask;

    public ValueTask DisposeAsync() => _json.DisposeAsync();

    private JsonEncodedText NextName()
    {
        if (_column == 0) _json.WriteStartObject();
        return _names[_column++];
    }
}
