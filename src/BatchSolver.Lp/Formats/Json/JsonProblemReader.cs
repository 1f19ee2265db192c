using System.Text;
using System.Text.Json;
using BatchSolver.Lp.Building;

namespace BatchSolver.Lp.Formats;

/// <summary>Reads the JSON form. Keys come in any order, so the arrays are gathered first and checked against each other after.</summary>
internal sealed class JsonProblemReader(ReadLog log)
{
    private static readonly string[] ProblemKeys = ["name", "sense", "objective", "constant", "variables", "rows", "matrix", "start"];
    private static readonly string[] BoundedKeys = ["names", "lower", "upper"];

    private readonly ProblemDraft _draft = new();
    private readonly JsonMatrix _matrix = new(log);
    private readonly Bounded _variables = new("variables", ProblemLimits.Columns), _rows = new("rows", ProblemLimits.Rows);
    private JsonList<double>? _objective, _start;

    public static LinearProgram Read(TextReader text, ReadLog log)
    {
        var json = new JsonCursor(AsUtf8(text, log), log);
        var reader = new JsonProblemReader(log);
        reader.ReadProblem(ref json);
        json.Next();
        return reader.Assemble();
    }

    private static Span<byte> AsUtf8(TextReader text, ReadLog log)
    {
        var bytes = new MemoryStream();
        using var writer = new StreamWriter(bytes, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), leaveOpen: true);
        var block = new char[1 << 14];
        for (int count; (count = text.Read(block)) > 0;)
        {
            if (bytes.Length > ProblemLimits.FileBytes)
                throw log.Error($"as UTF-8, the file is larger than the limit of {ProblemLimits.FileBytes:N0} bytes");
            writer.Write(block, 0, count);
        }

        writer.Flush();
        return bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
    }

    private void ReadProblem(ref JsonCursor json)
    {
        json.Expect(JsonTokenType.StartObject, "a problem in JSON is an object with objective, rows and matrix");
        var seen = new HashSet<string>();
        while (json.NextKey(ProblemKeys, seen) is { } key)
        {
            if (json.Kind == JsonTokenType.Null && key is not ("sense" or "constant")) continue;
            switch (key)
            {
                case "name": _draft.Name = json.Text(key); break;
                case "sense": _draft.Sense = Sense(json.Text(key)); break;
                case "constant": _draft.Constant = JsonList.Finite(json.Number(key), key, log); break;
                case "objective": _objective = JsonList.Coefficients(ref json, key, ProblemLimits.Columns, log); break;
                case "start": _start = JsonList.Coefficients(ref json, key, ProblemLimits.Columns, log); break;
                case "variables": ReadBounded(ref json, _variables); break;
                case "rows": ReadBounded(ref json, _rows); break;
                default: _matrix.Read(ref json); break;
            }
        }
    }

    private ObjectiveSense Sense(string word) => Words.Sense(word.Trim()) ?? throw log.Error("sense must be minimize or maximize");

    private void ReadBounded(ref JsonCursor json, Bounded bounded)
    {
        json.Expect(JsonTokenType.StartObject, $"{bounded.Key} must be an object with the arrays names, lower and upper");
        var seen = new HashSet<string>();
        while (json.NextKey(BoundedKeys, seen) is { } key)
        {
            string path = $"{bounded.Key}.{key}";
            if (key == "lower") bounded.Lower = JsonList.Bounds(ref json, path, double.NegativeInfinity, bounded.Limit, log);
            else if (key == "upper") bounded.Upper = JsonList.Bounds(ref json, path, double.PositiveInfinity, bounded.Limit, log);
            else if (json.Kind != JsonTokenType.Null) bounded.Names = JsonList.Names(ref json, path, bounded.Limit, log);
        }
    }

    private LinearProgram Assemble()
    {
        int columns = _objective?.Count ?? throw log.Error("objective is missing: it has a coefficient for each variable");
        int rows = _rows.Lower?.Count ?? _rows.Upper?.Count ?? _rows.Names?.Count ?? _matrix.RowCount;
        if (rows > 0 && _rows is { Lower: null, Upper: null })
            throw log.Error("the rows have no bounds: give rows.lower, rows.upper or both");
        if (rows > 0 && !_matrix.IsGiven) throw log.Error("matrix is missing");
        _variables.CheckCount(columns, log);
        _rows.CheckCount(rows, log);
        _start?.CheckCount(columns, "variables", log);

        for (int j = 0; j < columns; j++)
            _draft.AddColumn(_variables.Names?[j], _variables.Lower?[j] ?? 0, _variables.UpperOf(j), _objective[j]);
        for (int i = 0; i < rows; i++) _draft.AddRow(_rows.Names?[i], _rows.Lower?[i] ?? double.NegativeInfinity, _rows.UpperOf(i));
        _draft.Start = [.. _start?.Items ?? []];
        _matrix.AddTo(_draft);
        return _draft.Finish(log);
    }

    private sealed record Bounded(string Key, int Limit)
    {
        public JsonList<string>? Names { get; set; }

        public JsonList<double>? Lower { get; set; }

        public JsonList<double>? Upper { get; set; }

        public double UpperOf(int position) => Upper?[position] ?? double.PositiveInfinity;

        public void CheckCount(int count, ReadLog log)
        {
            Names?.CheckCount(count, Key, log);
            Lower?.CheckCount(count, Key, log);
            Upper?.CheckCount(count, Key, log);
        }
    }
}
