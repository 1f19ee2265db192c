using System.Text.Encodings.Web;
using System.Text.Json;

namespace BatchSolver.Lp.Formats;

/// <summary>Writes the JSON form, which keeps all of a problem: any name, any bounds and the start point.</summary>
internal static class JsonProblemWriter
{
    private const int FlushAfterBytes = 1 << 16;

    public static void Write(LinearProgram problem, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteString("name", problem.Name);
            json.WriteString("sense", problem.Sense == ObjectiveSense.Maximize ? "maximize" : "minimize");
            json.WriteNumber("constant", problem.ObjectiveConstant);
            WriteNumbers(json, "objective", problem.Objective);
            WriteBounded(json, "variables", problem.ColumnNames, problem.ColumnLower, problem.ColumnUpper);
            WriteBounded(json, "rows", problem.RowNames, problem.RowLower, problem.RowUpper);
            WriteMatrix(json, problem.Matrix);
            if (!problem.Start.IsEmpty) WriteNumbers(json, "start", problem.Start.Span);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    private static void WriteBounded(Utf8JsonWriter json, string key, string[]? names, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        json.WriteStartObject(key);
        if (names is not null) WriteArray(json, "names", names, json.WriteStringValue);
        WriteNumbers(json, "lower", lower);
        WriteNumbers(json, "upper", upper);
        json.WriteEndObject();
    }

    private static void WriteMatrix(Utf8JsonWriter json, SparseMatrix matrix)
    {
        json.WriteStartObject("matrix");
        WriteArray(json, "rows", matrix.Indices.Take(matrix.NonzeroCount), json.WriteNumberValue);
        IEnumerable<int> columns = Enumerable.Range(0, matrix.ColumnCount).SelectMany(j => Enumerable.Repeat(j, matrix.Rows(j).Length));
        WriteArray(json, "columns", columns, json.WriteNumberValue);
        WriteNumbers(json, "values", matrix.Entries.AsSpan(0, matrix.NonzeroCount));
        json.WriteEndObject();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string key, ReadOnlySpan<double> numbers)
    {
        json.WriteStartArray(key);
        foreach (double number in numbers)
        {
            if (double.IsFinite(number)) json.WriteNumberValue(number);
            else json.WriteNullValue();
            if (json.BytesPending > FlushAfterBytes) json.Flush();
        }

        json.WriteEndArray();
    }

    private static void WriteArray<T>(Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(key);
        foreach (T item in items)
        {
            write(item);
            if (json.BytesPending > FlushAfterBytes) json.Flush();
        }

        json.WriteEndArray();
    }
}
