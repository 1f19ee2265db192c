using BatchSolver.Lp;
using BatchSolver.Methods.Projection;
using BatchSolver.Methods.Simplex;

namespace BatchSolver.Methods;

/// <summary>The methods that can be named.</summary>
public sealed class MethodCatalog
{
    private MethodCatalog(IMethod[] methods) => Methods = methods;

    /// <summary>The methods of this library.</summary>
    public static MethodCatalog BuiltIn { get; } = new(
    [
        ProjectionMethod.Rosen,
        ProjectionMethod.Modified,
        ProjectionMethod.Accelerated,
        SimplexMethod.Primal,
        SimplexMethod.Dual,
    ]);

    /// <summary>The methods, in listing order.</summary>
    public IReadOnlyList<IMethod> Methods { get; }

    /// <summary>A catalog with further methods.</summary>
    /// <exception cref="ArgumentException">A name is taken.</exception>
    public MethodCatalog With(params IEnumerable<IMethod> methods)
    {
        IMethod[] all = [.. Methods, .. methods];
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return all.FirstOrDefault(method => !names.Add(method.Name)) is { } repeated
            ? throw new ArgumentException($"There is already a method named '{repeated.Name}'.", nameof(methods))
            : new MethodCatalog(all);
    }

    /// <summary>Reads <c>method</c> or <c>method:key=value,key=value</c>, in any letter case.</summary>
    /// <exception cref="FormatException">The method, an option or a value is unknown; the message lists what is known.</exception>
    public MethodVariant Parse(string text)
    {
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        IMethod method = Methods.FirstOrDefault(candidate => Same(candidate.Name, parts[0]))
            ?? throw new FormatException($"unknown method '{parts[0]}'; {Spelling.Advise(parts[0], Methods.Select(known => known.Name))}");

        var chosen = new OrderedDictionary<string, string>();
        string settings = parts.Length == 2 ? parts[1] : "";
        foreach (string setting in settings.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            (string key, string value) = ParseSetting(method, setting);
            if (!chosen.TryAdd(key, value)) throw new FormatException($"option '{key}' is given twice in '{text}'");
        }

        return new MethodVariant(method, chosen);
    }

    private static (string Key, string Value) ParseSetting(IMethod method, string setting)
    {
        string[] pair = setting.Split('=', 2, StringSplitOptions.TrimEntries);
        string offered = method.Options.Count == 0 ? "it takes none" : $"it takes {string.Join(", ", method.Options.Select(known => known.Key))}";
        MethodOption option = method.Options.FirstOrDefault(candidate => Same(candidate.Key, pair[0]))
            ?? throw new FormatException($"{method.Name} has no option '{pair[0]}'; {offered}");

        string choices = string.Join(", ", option.Values);
        if (pair.Length == 1)
            throw new FormatException($"option '{option.Key}' needs a value, as in {option.Key}={option.Values[0]}; choose from {choices}");
        string value = option.Values.FirstOrDefault(candidate => Same(candidate, pair[1]))
            ?? throw new FormatException($"option '{option.Key}' cannot be '{pair[1]}'; choose from {choices}");
        return (option.Key, value);
    }

    private static bool Same(string left, string right) => string.Equals(left, right, StringComparison.OrdinalIgnoreCase);
}
