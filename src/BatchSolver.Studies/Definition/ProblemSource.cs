using BatchSolver.Lp;

namespace BatchSolver.Studies.Definition;

/// <summary>One or more problems of a study.</summary>
public abstract record ProblemSource
{
    private protected ProblemSource()
    {
    }

    public abstract long Count { get; }

    /// <summary>The label of its one problem, or a line for all, as in <c>tangent 30x300 seeds 1-20</c>.</summary>
    public abstract string Title { get; }

    /// <summary>The size of each problem; null where the study gave only a hash.</summary>
    public abstract ProblemSize? Size { get; }
}

/// <summary>A problem that came from a file or from inline text, and is stored under the hash of its content.</summary>
/// <param name="Name">Its label, which no other problem of the study has.</param>
/// <param name="Hash">The SHA-256 of its bytes, in lower-case hexadecimal.</param>
/// <param name="Format">Null where it is recognised from the content.</param>
/// <param name="StatedSize">Its size as the study states it.</param>
public sealed record StoredProblem(string Name, string Hash, ProblemFormat? Format = null, ProblemSize? StatedSize = null) : ProblemSource
{
    public override long Count => 1;

    public override string Title => Name;

    public override ProblemSize? Size => StatedSize;
}

/// <summary>One setting of a generator, with consecutive seeds that begin at the recipe's own.</summary>
public sealed record GeneratedProblems(ProblemRecipe First, long SeedCount) : ProblemSource
{
    public override long Count => SeedCount;

    public override string Title => SeedCount == 1 ? Label(Setting, First.Seed) : $"{Setting} seeds {First.Seed}-{LastSeed}";

    public override ProblemSize? Size => First.Size;

    public long LastSeed => First.Seed + SeedCount - 1;

    /// <summary>The family with the options that differ from its defaults, as in <c>ellipsoid start=far</c>.</summary>
    public string Family => First.Family.Name + Options;

    /// <summary>The label without the seed, as in <c>ellipsoid 3x2000 start=far</c>: variables, then constraints.</summary>
    public string Setting => $"{First.Family.Name} {string.Join('x', First.Settings.Where(IsSize).Select(size => size.Value))}{Options}";

    private string Options => string.Concat(First.Settings
        .Where(setting => !IsSize(setting) && setting.Value != First.Family.Parameter(setting.Key).Default)
        .Select(setting => $" {setting.Key}={setting.Value}"));

    /// <summary>The label of the problem with this seed, given <see cref="Setting"/>.</summary>
    internal string Label(string setting, long seed) => First.Family.IsRandom || seed != 1 ? $"{setting} seed {seed}" : setting;

    private static bool IsSize(KeyValuePair<string, string> setting) => setting.Key is "variables" or "constraints";
}
