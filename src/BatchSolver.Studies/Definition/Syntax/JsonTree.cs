using System.Text;
using System.Text.Json;

namespace BatchSolver.Studies.Definition.Syntax;

/// <summary>Reads JSON, with comments and trailing commas, into nodes that know their lines.</summary>
internal sealed class JsonTree
{
    private static readonly JsonReaderOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly byte[] _bytes;
    private readonly StudyLog _log;
    private int _line = 1, _counted, _values;

    private JsonTree(string text, StudyLog log) => (_bytes, _log) = (Encoding.UTF8.GetBytes(text), log);

    /// <summary>The document; or null and the reason, where the syntax is not JSON's.</summary>
    /// <exception cref="StudyFormatException">The document passes a limit.</exception>
    public static Node? Parse(string text, StudyLog log, out StudyFormatException? failure)
    {
        var tree = new JsonTree(text, log);
        var reader = new Utf8JsonReader(tree._bytes, Lenient);
        failure = null;
        try
        {
            reader.Read();
            Node root = tree.Value(ref reader);

            // Throws on anything but comments after the value.
            reader.Read();
            return root;
        }
        catch (JsonException wrong)
        {
            string cause = wrong.Message.Split(" LineNumber:")[0].TrimEnd('.');
            string advice = cause.Contains("escapable", StringComparison.Ordinal) ? @"; write a path with / or \\" : "";
            failure = log.Fatal((int)(wrong.LineNumber ?? 0) + 1, $"this is not valid JSON: {cause}{advice}");
            return null;
        }
    }

    private Node Value(ref Utf8JsonReader reader)
    {
        int line = LineOf(ref reader);
        if (reader.CurrentDepth > StudyLimits.Nesting) throw Document.TooDeep(_log, line);
        if (++_values > StudyLimits.Values) throw Document.TooManyValues(_log, line);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartArray:
                var items = new List<Node>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray) items.Add(Value(ref reader));
                return new ListNode(line, items);
            case JsonTokenType.StartObject:
                var entries = new List<MapEntry>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    (int keyLine, string key) = (LineOf(ref reader), Text(ref reader));
                    reader.Read();
                    entries.Add(new MapEntry(keyLine, key, Value(ref reader)));
                }

                return new MapNode(line, entries);
            case JsonTokenType.String:
                return new ScalarNode(line, Text(ref reader));
            default:
                return new ScalarNode(line, reader.TokenType == JsonTokenType.Null ? null : Encoding.UTF8.GetString(reader.ValueSpan));
        }
    }

    private string Text(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            throw _log.Fatal(_line, @"a \u escape stands for half a character");
        }
    }

    private int LineOf(ref Utf8JsonReader reader)
    {
        int start = Math.Max(_counted, (int)reader.TokenStartIndex);
        _line += _bytes.AsSpan(_counted..start).Count((byte)'\n');
        _counted = start;
        return _line;
    }
}
