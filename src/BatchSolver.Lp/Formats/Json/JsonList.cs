using System.Text.Json;

namespace BatchSolver.Lp.Formats;

/// <summary>An array of the JSON form, with where it stood; or one value that stands for all its elements.</summary>
internal sealed record JsonList<T>(string Path, int Line, List<T> Items, bool IsSingle = false)
{
    public int? Count => IsSingle ? null : Items.Count;

    public T this[int position] => Items[IsSingle ? 0 : position];

    public void CheckCount(int expected, string what, ReadLog log)
    {
        if (Count is int count && count != expected) throw log.ErrorAt(Line, $"{Path} has {count} elements for {expected} {what}");
    }
}

internal static class JsonList
{
    private delegate T ElementReader<T>(scoped ref JsonCursor json);

    public static double Finite(double value, string path, ReadLog log) =>
        double.IsFinite(value) ? value : throw log.Error($"{path} cannot be infinite");

    public static JsonList<double> Coefficients(ref JsonCursor json, string path, int limit, ReadLog log)
    {
        string element = $"each element of {path}";
        return Read(ref json, path, limit, log, (scoped ref JsonCursor at) => Finite(at.Number(element), path, log));
    }

    public static JsonList<int> Positions(ref JsonCursor json, string path, int limit, ReadLog log)
    {
        string element = $"each element of {path}";
        return Read(ref json, path, ProblemLimits.Nonzeros, log, (scoped ref JsonCursor at) =>
            at.Number(element) is >= 0 and var number && number < limit && double.IsInteger(number)
                ? (int)number
                : throw log.Error($"{element} must be a whole number from 0, below the limit of {limit:N0}"));
    }

    public static JsonList<double> Bounds(ref JsonCursor json, string path, double none, int limit, ReadLog log)
    {
        string element = $"each element of {path}";
        return json.Kind == JsonTokenType.StartArray
            ? Read(ref json, path, limit, log, Bound)
            : new(path, log.Line, [Bound(ref json)], IsSingle: true);

        double Bound(scoped ref JsonCursor at) =>
            log.Bound(at.Number(element, none)) is var bound && bound != -none ? bound : throw log.Error($"{path} cannot hold {bound}");
    }

    public static JsonList<string> Names(ref JsonCursor json, string path, int limit, ReadLog log)
    {
        string element = $"each element of {path}";
        var taken = new HashSet<string>(StringComparer.Ordinal);
        return Read(ref json, path, limit, log, (scoped ref JsonCursor at) =>
        {
            string name = at.Text(element);
            if (string.IsNullOrWhiteSpace(name)) throw log.Error($"{path} holds a blank name");
            return taken.Add(name) ? name : throw log.Error($"{path} holds {ReadLog.Quote(name)} twice");
        });
    }

    private static JsonList<T> Read<T>(ref JsonCursor json, string path, int limit, ReadLog log, ElementReader<T> read)
    {
        if (json.Kind != JsonTokenType.StartArray) throw log.Error($"{path} must be an array");
        var list = new JsonList<T>(path, log.Line, []);
        while (json.NextElement())
        {
            if (list.Items.Count == limit) throw log.Error($"{path} has more than the limit of {limit:N0} elements");
            list.Items.Add(read(ref json));
        }

        return list;
    }
}
