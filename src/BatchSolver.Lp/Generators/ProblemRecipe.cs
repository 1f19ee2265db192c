using System.Globalization;
using BatchSolver.Lp.Generators;

namespace BatchSolver.Lp;

/// <summary>The size of a problem.</summary>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The number of variables.</param>
/// <param name="Nonzeros">The number of matrix entries.</param>
public readonly record struct ProblemSize(long Rows, long Columns, long Nonzeros);

/// <summary>All it takes to generate one problem, written as in <c>tangent:variables=30,constraints=300,seed=4</c>.</summary>
public sealed class ProblemRecipe
{
    private readonly double[] _values;
    private readonly string _unseeded;

    internal ProblemRecipe(ProblemFamily family, double[] values, long seed)
    {
        (Family, _values, Seed) = (family, values, seed);
        Settings = [.. family.Parameters.Zip(values).Where(pair => family.IsRecorded(pair.First))
            .Select(pair => KeyValuePair.Create(pair.First.Name, pair.First.Format(pair.Second)))];
        _unseeded = $"{family.Name}:{string.Join(',', Settings.Select(setting => $"{setting.Key}={setting.Value}"))}";
    }

    private ProblemRecipe(ProblemRecipe other, long seed) =>
        (Family, _values, Settings, _unseeded, Seed) = (other.Family, other._values, other.Settings, other._unseeded, seed);

    /// <summary>The family.</summary>
    public ProblemFamily Family { get; }

    /// <summary>The values that determine the problem, defaults included, in the order of the family's parameters.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; }

    /// <summary>The seed.</summary>
    public long Seed { get; }

    /// <summary>The problem's size, found without generating it. An entry that happens to be zero is counted here.</summary>
    public ProblemSize Size => Family.SizeOf(_values);

    /// <summary>Reads what <see cref="ToString"/> writes. Settings may be left out, and the seed is then 1.</summary>
    /// <exception cref="FormatException">The family or a setting is unknown or not allowed.</exception>
    public static ProblemRecipe Parse(string text)
    {
        string[] parts = text.Split(':', 2);
        ProblemFamily family = ProblemFamily.Named(parts[0]);
        var settings = new List<KeyValuePair<string, string>>();
        long seed = 1;
        string listed = parts.Length == 2 ? parts[1] : "";
        foreach (string setting in listed.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [string key, string value])
                throw new FormatException($"'{setting}' is not a setting such as variables=10");
            if (!key.Equals("seed", StringComparison.OrdinalIgnoreCase)) settings.Add(new(key, value));
            else if (!long.TryParse(value, CultureInfo.InvariantCulture, out seed))
                throw new FormatException($"seed must be a whole number, not '{value}'");
        }

        return family.Recipe(settings, seed);
    }

    /// <summary>The same settings with another seed.</summary>
    public ProblemRecipe WithSeed(long seed) => new(this, seed);

    /// <summary>The problem, named after the recipe, with the family's start point where it has one.</summary>
    public LinearProgram Generate() => Family.Generate(_values, new SeededRandom(Seed), ToString());

    /// <summary>The optimal objective where the family knows it, as planted and klee-minty do. It may cost as much as generating.</summary>
    public double? KnownOptimum() => Family.Optimum(_values, new SeededRandom(Seed));

    /// <summary>The recipe with all its settings and its seed.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{_unseeded},seed={Seed}");
}
