using System.Globalization;
using BatchSolver.Lp;
using BatchSolver.Storage.Jobs;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Storage.Browsing;

/// <summary>
/// The runs that a search stands for, found in the study's plan so that the database need not read any name. Every word must be part of
/// the problem's label, or its seed; a word that fits no problem may be part of a method or a status. "seed 7" means that seed alone.
/// </summary>
/// <param name="Ranges">In order; null for all runs.</param>
/// <param name="Methods">The methods that it leaves.</param>
/// <param name="Statuses">The statuses that it leaves.</param>
internal sealed record RunSearch(IReadOnlyList<RunRange>? Ranges, IReadOnlyList<string> Methods, IReadOnlyList<SolveStatus> Statuses)
{
    private const int MostWords = 16;

    public static RunSearch Of(string text, StudyPlan plan)
    {
        List<string> words = [.. text.Replace('×', 'x').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Take(MostWords)];
        string[] methods = [.. plan.Definition.Methods];
        SolveStatus[] statuses = Enum.GetValues<SolveStatus>();
        if (words.Count == 0) return new RunSearch(null, methods, statuses);

        string[] names =
        [
            .. plan.Definition.Problems.Select(
                source => source is GeneratedProblems generated ? $"{generated.Setting} seed" : ((StoredProblem)source).Name),
        ];
        foreach (string word in words.Where(word => Seed(word) is null && !names.Any(name => Has(name, word))).ToArray())
        {
            if (plan.Definition.Methods.Any(method => Has(method, word))) methods = [.. methods.Where(method => Has(method, word))];
            else statuses = [.. statuses.Where(status => Has(status.ToText(), word))];
            words.Remove(word);
        }

        return new RunSearch(words.Count == 0 ? null : Matches(words, names, plan), methods, statuses);
    }

    private static List<RunRange> Matches(List<string> words, string[] names, StudyPlan plan)
    {
        var ranges = new List<RunRange>();
        long start = 0;
        foreach ((ProblemSource source, string name) in plan.Definition.Problems.Zip(names))
        {
            if (Within(source, name, words) is var (offset, count))
            {
                var range = RunRange.Of((start + offset) * plan.RunsPerProblem, count * plan.RunsPerProblem);
                if (ranges is [.., var last] && last.End == range.First) ranges[^1] = last with { End = range.End };
                else ranges.Add(range);
            }

            start += source.Count;
        }

        return ranges;
    }

    private static (long Offset, long Count)? Within(ProblemSource source, string name, List<string> words)
    {
        if (source is not GeneratedProblems generated) return words.TrueForAll(word => Has(name, word)) ? (0, 1) : null;
        long? seed = null;
        foreach ((int place, string word) in words.Index())
        {
            bool namesSeed = place > 0 && words[place - 1].Equals("seed", StringComparison.OrdinalIgnoreCase);
            if (!namesSeed && Has(name, word)) continue;
            if (Seed(word) is not { } number || number != (seed ??= number)) return null;
        }

        return seed is not { } only ? (0, generated.Count)
            : only >= generated.First.Seed && only <= generated.LastSeed ? (only - generated.First.Seed, 1)
            : null;
    }

    private static long? Seed(string word) =>
        long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long seed) ? seed : null;

    private static bool Has(string name, string word) => name.Replace('×', 'x').Contains(word, StringComparison.OrdinalIgnoreCase);
}
