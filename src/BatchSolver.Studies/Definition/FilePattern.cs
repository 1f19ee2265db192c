using System.Text;
using System.Text.RegularExpressions;
using BatchSolver.Lp;

namespace BatchSolver.Studies.Definition;

/// <summary>Finds the files that a path, a folder or a glob stands for.</summary>
public static partial class FilePattern
{
    private static readonly EnumerationOptions Visible = new() { AttributesToSkip = FileAttributes.Hidden };

    // Links are not followed into subfolders, as they may form a loop.
    private static readonly EnumerationOptions Below = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
    };

    /// <summary>
    /// The files, in an order that no platform or locale changes. A glob may use <c>*</c>, <c>?</c>, <c>[a-c]</c>, <c>{one,two}</c> and
    /// <c>**</c>. A folder stands for the MPS and LP files in it, or for its JSON files where it has none of those.
    /// </summary>
    /// <param name="pattern">With either kind of slash.</param>
    /// <param name="folder">Where a relative pattern starts; empty for the current folder.</param>
    public static IReadOnlyList<string> Expand(string pattern, string folder = "")
    {
        pattern = pattern.Replace('\\', '/');
        if (pattern.StartsWith("~/", StringComparison.Ordinal))
            pattern = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + pattern[1..];
        string literal = Path.Combine(folder, pattern);
        if (File.Exists(literal)) return [literal];
        if (Directory.Exists(literal)) return InOrder(ProblemsIn(literal));

        string root = Path.GetPathRoot(pattern) ?? "";
        string[] steps = pattern[root.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries);
        if (steps is [.., "**"]) steps = [.. steps, "*"];
        string[] found = [root.Length > 0 ? root : folder];
        foreach (string step in steps) found = [.. found.SelectMany(parent => Children(parent, step)).Distinct()];
        string[] files = [.. found.Where(File.Exists)];
        return InOrder(files.Length > 0 ? files : found.Where(Directory.Exists).SelectMany(ProblemsIn));
    }

    internal static bool HasWildcard(string pattern) => pattern.AsSpan().ContainsAny("*?[{");

    private static IEnumerable<string> ProblemsIn(string folder)
    {
        ILookup<ProblemFormat?, string> files = Directory.EnumerateFiles(folder, "*", Visible).ToLookup(ProblemFile.FormatOf);
        string[] usual = [.. files[ProblemFormat.Mps], .. files[ProblemFormat.Lp]];
        return usual.Length > 0 ? usual : files[ProblemFormat.Json];
    }

    private static IEnumerable<string> Children(string parent, string step)
    {
        string listed = parent.Length == 0 ? "." : parent, literal = Path.Combine(parent, step);
        if (!Directory.Exists(listed)) return [];
        if (step == "**")
        {
            IEnumerable<string> folders = Directory.EnumerateDirectories(listed, "*", Below);
            return folders.Select(below => Path.Combine(parent, Path.GetRelativePath(listed, below))).Prepend(parent);
        }

        if (Path.Exists(literal)) return [literal];

        // Letter case matters only where it tells names apart: a study written on Windows may not have kept to it.
        string[] names = [.. Directory.EnumerateFileSystemEntries(listed, "*", Visible).Select(entry => Path.GetFileName(entry))];
        string[] exact = Matching(names, step, RegexOptions.None);
        string[] matches = exact.Length > 0 ? exact : Matching(names, step, RegexOptions.IgnoreCase);
        return matches.Length > 1 && !HasWildcard(step) ? [] : matches.Select(name => Path.Combine(parent, name));
    }

    private static string[] Matching(string[] names, string glob, RegexOptions options)
    {
        try
        {
            var regex = new Regex(
                $@"\A{Translate(glob)}\z", options | RegexOptions.NonBacktracking | RegexOptions.Singleline | RegexOptions.CultureInvariant);
            return [.. names.Where(name => regex.IsMatch(name))];
        }
        catch (Exception malformed) when (malformed is ArgumentException or NotSupportedException)
        {
            return [];
        }
    }

    private static string Translate(string glob)
    {
        var regex = new StringBuilder();
        for (int at = 0; at < glob.Length; at++)
        {
            int close = glob[at] switch { '[' => glob.IndexOf(']', at), '{' => glob.IndexOf('}', at), _ => -1 };
            string inside = close > at ? glob[(at + 1)..close] : "";
            regex.Append(glob[at] switch
            {
                '*' => ".*",
                '?' => ".",
                '[' when close > at => inside.StartsWith('!') ? $"[^{inside[1..]}]" : $"[{inside}]",
                '{' when close > at => $"(?:{string.Join('|', inside.Split(',', StringSplitOptions.TrimEntries).Select(Translate))})",
                _ => Regex.Escape(glob[at].ToString()),
            });
            at = Math.Max(at, close);
        }

        return regex.ToString();
    }

    // Padding the numbers puts p2 before p10.
    private static string[] InOrder(IEnumerable<string> paths) =>
    [
        .. paths.OrderBy(path => Digits().Replace(path, number => number.Value.PadLeft(20, '0')), StringComparer.OrdinalIgnoreCase)
            .ThenBy(path => path, StringComparer.Ordinal),
    ];

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
