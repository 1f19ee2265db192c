using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Definition;

/// <summary>
/// The stored form of a study. Lists are already crossed and every generator setting is spelled out. Reading checks nothing
/// against today's methods or limits, so that a study that was once accepted always opens.
/// </summary>
internal static class CanonicalJson
{
    public const int Version = 1;

    public static string Write(StudyDefinition study)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            if (study.Id is { } id) json.WriteString("id", id);
            json.WriteString("name", study.Name);
            json.WriteStartArray("methods");
            foreach (string method in study.Methods) json.WriteStringValue(method);
            json.WriteEndArray();
            json.WriteStartArray("problems");
            foreach (ProblemSource source in study.Problems) Write(json, source);
            json.WriteEndArray();
            json.WriteStartObject("limits");
            if (study.TimeLimit is { } seconds) json.WriteNumber("seconds", seconds);
            if (study.IterationLimit is { } iterations) json.WriteNumber("iterations", iterations);
            json.WriteEndObject();
            json.WriteNumber("repeats", study.Repeats);
            json.WriteString("trace", study.Trace.ToString().ToLowerInvariant());
            json.WriteNumber("priority", study.Priority);
            json.WriteBoolean("relax", study.Relax);
            if (study.Known.Count > 0) Write(json, study.Known);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static StudyDefinition Read(string text)
    {
        using JsonDocument document = JsonDocument.Parse(text);
        JsonElement root = document.RootElement;
        if (root.GetProperty("version").GetInt32() > Version)
            throw new FormatException("this study was stored by a later release; upgrade batchsolver");

        JsonElement limits = root.GetProperty("limits");
        return new StudyDefinition
        {
            Id = Optional(root, "id")?.GetGuid(),
            Name = Text(root, "name"),
            Methods = [.. root.GetProperty("methods").EnumerateArray().Select(method => method.ToString())],
            Problems = [.. root.GetProperty("problems").EnumerateArray().Select(ReadSource)],
            TimeLimit = Optional(limits, "seconds")?.GetDouble(),
            IterationLimit = Optional(limits, "iterations")?.GetInt64(),
            Repeats = root.GetProperty("repeats").GetInt32(),
            Trace = Enum.Parse<TraceLevel>(Text(root, "trace"), ignoreCase: true),
            Priority = root.GetProperty("priority").GetInt32(),
            Relax = root.GetProperty("relax").GetBoolean(),
            Known = Optional(root, "known")?.EnumerateObject().ToDictionary(known => known.Name, known => ReadKnown(known.Value)) ?? [],
        };
    }

    private static void Write(Utf8JsonWriter json, ProblemSource source)
    {
        json.WriteStartObject();
        if (source is GeneratedProblems generated)
        {
            json.WriteString("generate", generated.First.Family.Name);
            foreach ((string name, string value) in generated.First.Settings)
            {
                json.WritePropertyName(name);
                if (generated.First.Family.Parameter(name).Choices.Count > 0) json.WriteStringValue(value);
                else json.WriteRawValue(value);
            }

            json.WriteString("seeds", $"{generated.First.Seed}-{generated.LastSeed}");
        }
        else if (source is StoredProblem stored)
        {
            json.WriteString("name", stored.Name);
            json.WriteString("hash", stored.Hash);
            if (stored.Format is { } format) json.WriteString("format", format.ToString().ToLowerInvariant());
            if (stored.Size is { } size)
            {
                json.WriteNumber("rows", size.Rows);
                json.WriteNumber("columns", size.Columns);
                json.WriteNumber("nonzeros", size.Nonzeros);
            }
        }

        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, IReadOnlyDictionary<string, KnownValue> known)
    {
        json.WriteStartObject("known");
        foreach ((string label, KnownValue value) in known.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            json.WriteStartObject(label);
            json.WriteString("status", value.Status.ToText());
            if (value.Objective is { } objective) json.WriteNumber("objective", objective);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static ProblemSource ReadSource(JsonElement entry)
    {
        if (Optional(entry, "generate") is not { } family)
        {
            return new StoredProblem(
                Text(entry, "name"),
                Text(entry, "hash"),
                Optional(entry, "format") is { } format ? Enum.Parse<ProblemFormat>(format.ToString(), ignoreCase: true) : null,
                Optional(entry, "rows") is { } rows
                    ? new ProblemSize(rows.GetInt64(), entry.GetProperty("columns").GetInt64(), entry.GetProperty("nonzeros").GetInt64())
                    : null);
        }

        long[] seeds = [.. Text(entry, "seeds").Split('-').Select(seed => long.Parse(seed, CultureInfo.InvariantCulture))];
        IEnumerable<KeyValuePair<string, string>> settings = entry.EnumerateObject()
            .Where(setting => setting.Name is not ("generate" or "seeds"))
            .Select(setting => KeyValuePair.Create(setting.Name, setting.Value.ToString()));
        return new GeneratedProblems(ProblemFamily.Named(family.ToString()).Recipe(settings, seeds[0]), seeds[1] - seeds[0] + 1);
    }

    private static KnownValue ReadKnown(JsonElement known) =>
        new(Enum.Parse<SolveStatus>(Text(known, "status"), ignoreCase: true), Optional(known, "objective")?.GetDouble());

    private static string Text(JsonElement owner, string key) => owner.GetProperty(key).ToString();

    private static JsonElement? Optional(JsonElement owner, string key) => owner.TryGetProperty(key, out JsonElement value) ? value : null;
}
