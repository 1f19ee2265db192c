using System.Text.Json;

namespace BatchSolver.Lp.Formats;

/// <summary>Takes JSON values of an expected kind, and keeps the log's line number.</summary>
internal ref struct JsonCursor
{
    private readonly ReadOnlySpan<byte> _text;
    private readonly ReadLog _log;
    private Utf8JsonReader _json;
    private int _counted;

    public JsonCursor(Span<byte> text, ReadLog log)
    {
        ReplaceBareWords(text);
        _text = text;
        _log = log;
        _json = new Utf8JsonReader(text, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        log.Line = 1;
        Next();
    }

    public readonly JsonTokenType Kind => _json.TokenType;

    /// <summary>Moves to the next token. False at the end of the text.</summary>
    public bool Next()
    {
        try
        {
            if (!_json.Read()) return false;
        }
        catch (JsonException wrong)
        {
            throw _log.ErrorAt((int)(wrong.LineNumber ?? 0) + 1, $"this is not valid JSON: {wrong.Message.Split(" LineNumber:")[0]}");
        }

        int reached = (int)_json.TokenStartIndex;
        if (reached - _counted > 0) _log.Line += _text[_counted..reached].Count((byte)'\n');
        _counted = reached;
        return true;
    }

    /// <summary>Moves to the next element of an array. False at its end.</summary>
    public bool NextElement() => Next() && Kind != JsonTokenType.EndArray;

    /// <summary>Moves to the value of an object's next key, which must be one of the known ones and appear once. Null at its end.</summary>
    public string? NextKey(string[] known, HashSet<string> seen)
    {
        if (!Next() || Kind == JsonTokenType.EndObject) return null;
        string typed = Text("a key"), key = typed.ToLowerInvariant();
        if (!known.Contains(key)) throw _log.Error($"unknown key {ReadLog.Quote(typed)}; {Spelling.Advise(typed, known)}");
        if (!seen.Add(key)) throw _log.Error($"the key {ReadLog.Quote(typed)} is given twice");
        Next();
        return key;
    }

    public readonly void Expect(JsonTokenType kind, string message)
    {
        if (Kind != kind) throw _log.Error(message);
    }

    public readonly string Text(string what)
    {
        if (Kind is not (JsonTokenType.String or JsonTokenType.PropertyName)) throw _log.Error($"{what} must be a string");
        try
        {
            return _log.Name(_json.GetString());
        }
        catch (InvalidOperationException)
        {
            throw _log.Error($"{what} holds an escape that is no character");
        }
    }

    /// <summary>A number, which may be in quotes and may be infinite; or what null stands for, where it stands for something.</summary>
    public readonly double Number(string what, double? forNull = null) => Kind switch
    {
        JsonTokenType.Number when _json.TryGetDouble(out double value) => value,
        JsonTokenType.String when _json.ValueSpan.SequenceEqual("?"u8) => throw _log.NaN(),
        JsonTokenType.String => _log.Number(Text(what).AsSpan().Trim()),
        JsonTokenType.Null when forNull is not null => forNull.Value,
        _ => throw _log.Error($"{what} must be a number"),
    };

    // Python writes Infinity and NaN bare, which JSON does not allow. Stand-ins of the same length keep every position.
    private static void ReplaceBareWords(Span<byte> text)
    {
        for (int k = 0; k < text.Length && text[k..].IndexOfAny("\"/IN"u8) is >= 0 and var skipped; k++)
        {
            k += skipped;
            if (text[k..].StartsWith("Infinity"u8)) "1e999   "u8.CopyTo(text[k..]);
            else if (text[k..].StartsWith("NaN"u8)) "\"?\""u8.CopyTo(text[k..]);
            else if (text[k..].StartsWith("//"u8)) k = Past(text, k, "\n"u8);
            else if (text[k..].StartsWith("/*"u8)) k = Past(text, k, "*/"u8);
            if (k >= text.Length || text[k] != '"') continue;
            for (k++; k < text.Length && text[k] != '"'; k++)
            {
                if (text[k] == '\\') k++;
            }
        }
    }

    private static int Past(ReadOnlySpan<byte> text, int start, ReadOnlySpan<byte> closing) =>
        text[start..].IndexOf(closing) is >= 0 and var found ? start + found + closing.Length - 1 : text.Length;
}
