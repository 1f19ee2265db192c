using BatchSolver.Lp;
using BatchSolver.Studies.Definition.Syntax;

namespace BatchSolver.Studies.Definition.Reading;

/// <summary>Gives every stored problem the shortest label that no other problem of the study has.</summary>
internal static class ProblemLabels
{
    // Leaves room for a number at the end.
    private const int Longest = StudyLimits.NameLength - 16;

    /// <param name="sources">The problems; stored ones are replaced by renamed copies.</param>
    /// <param name="paths">The file that each came from, by position.</param>
    public static void Assign(List<ProblemSource> sources, IReadOnlyDictionary<int, string> paths)
    {
        foreach (IGrouping<string, KeyValuePair<int, string>> namesakes in paths.GroupBy(file => Stem(file.Value)))
        {
            string[] labels = Distinguish([.. namesakes.Select(file => file.Value)]);
            foreach ((int position, string label) in namesakes.Select(file => file.Key).Zip(labels))
            {
                string name = StudyLog.Shorten(label, Longest).Trim();
                sources[position] = (StoredProblem)sources[position] with { Name = name is "" ? "problem" : name };
            }
        }

        HashSet<string> settings = [.. sources.OfType<GeneratedProblems>().Select(problems => problems.Setting)];
        var taken = new HashSet<string>();
        var copies = new Dictionary<string, int>();
        for (int position = 0; position < sources.Count; position++)
        {
            if (sources[position] is not StoredProblem problem) continue;
            string label = problem.Name;
            while (IsGenerated(label, settings) || !taken.Add(label))
                label = $"{StudyLog.Shorten(problem.Name, Longest)} ({copies[problem.Name] = copies.GetValueOrDefault(problem.Name, 1) + 1})";
            sources[position] = problem with { Name = label };
        }
    }

    /// <summary>A file's name without its folder, a <c>.gz</c> and the extension of a problem format.</summary>
    public static string Stem(string path)
    {
        string name = Steps(path)[^1];
        if (name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)) name = name[..^3];
        return ProblemFile.FormatOf(name) is null ? name : name[..name.LastIndexOf('.')];
    }

    public static string[] Steps(string path) => path.Split('/', '\\');

    // First the extensions, then ever more of the folders.
    private static string[] Distinguish(string[] paths)
    {
        if (paths.Length == 1) return [Stem(paths[0])];
        string[][] steps = [.. paths.Select(Steps)];
        for (int kept = 1; ; kept++)
        {
            string[] labels = [.. steps.Select(path => string.Join('/', path.TakeLast(kept)))];
            if (labels.Distinct().Count() == labels.Length || steps.All(path => path.Length <= kept)) return labels;
        }
    }

    private static bool IsGenerated(string label, HashSet<string> settings) =>
        settings.Contains(label)
        || (label.Split(" seed ") is [string setting, string seed] && settings.Contains(setting) && seed.All(char.IsAsciiDigit));
}
