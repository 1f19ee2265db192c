namespace BatchSolver.Methods;

/// <summary>A method with its options chosen, as in <c>accelerated:guard=off</c>.</summary>
public sealed class MethodVariant
{
    private readonly Dictionary<string, string> _values;
    private readonly string _text;

    internal MethodVariant(IMethod method, IReadOnlyDictionary<string, string> chosen)
    {
        Method = method;
        _values = method.Options.ToDictionary(option => option.Key, option => chosen.GetValueOrDefault(option.Key, option.Values[0]));
        string changed = string.Join(',', method.Options
            .Where(option => _values[option.Key] != option.Values[0])
            .Select(option => $"{option.Key}={_values[option.Key]}"));
        Canonical = changed.Length == 0 ? method.Name : $"{method.Name}:{changed}";
        _text = chosen.Count == 0 ? method.Name : $"{method.Name}:{string.Join(',', chosen.Select(pair => $"{pair.Key}={pair.Value}"))}";
    }

    /// <summary>The method.</summary>
    public IMethod Method { get; }

    /// <summary>The name with only the options that differ from their defaults: the same for all spellings of one variant.</summary>
    public string Canonical { get; }

    /// <summary>An option's value, chosen or default.</summary>
    public string Option(string key) =>
        _values.TryGetValue(key, out string? value) ? value : throw new ArgumentException($"{Method.Name} has no option '{key}'.", nameof(key));

    /// <summary>The variant with the options that were named, in their order, so that results carry the user's label.</summary>
    public override string ToString() => _text;
}
