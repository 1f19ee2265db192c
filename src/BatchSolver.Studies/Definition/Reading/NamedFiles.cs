using BatchSolver.Lp;
using BatchSolver.Studies.Definition.Syntax;

namespace BatchSolver.Studies.Definition.Reading;

/// <summary>The one way from a study's text to the file system.</summary>
internal static class NamedFiles
{
    private const int LongestPath = 4096;

    /// <summary>The files that a value names. Finding none is noted as a mistake.</summary>
    /// <param name="node">A path, a folder or a glob.</param>
    /// <param name="key">The key that it belongs to.</param>
    /// <param name="folder">Where paths start; null where none may be read.</param>
    /// <param name="log">Where mistakes go.</param>
    /// <param name="instead">What to do where no path may be read.</param>
    public static IReadOnlyList<string> Find(Node node, string key, string? folder, StudyLog log, string instead)
    {
        if (log.Text(node, key) is not { } text) return [];
        string pattern = WithBackslashesRestored(text.Trim(' ').TrimEnd('\n')), shown = StudyLog.Shorten(pattern, 200);
        if (folder is null)
        {
            log.Add(node.Line, $"'{shown}' is a path, and a study that comes through the queue or the API cannot name one; {instead}");
            return [];
        }

        try
        {
            IReadOnlyList<string> files = pattern.Length is > 0 and <= LongestPath ? FilePattern.Expand(pattern, folder) : [];
            if (files.Count == 0) log.Add(node.Line, WhyNone(pattern.Replace('\\', '/'), shown, folder));
            return files;
        }
        catch (Exception wrong) when (wrong is IOException or UnauthorizedAccessException or ArgumentException)
        {
            log.Add(node.Line, $"'{shown}' cannot be searched: {wrong.Message}");
            return [];
        }
    }

    private static string WhyNone(string pattern, string shown, string folder)
    {
        string path = Path.Combine(folder, pattern), start = $"paths start from {Path.GetFullPath(folder.Length == 0 ? "." : folder)}";
        if (pattern.Contains("://", StringComparison.Ordinal)) return $"'{shown}' is a URL; download the file and name its path";
        if (pattern.Length > 0 && Directory.Exists(path)) return $"the folder '{shown}' has no .mps, .lp or .json file";
        if (FilePattern.HasWildcard(pattern)) return $"'{shown}' matches no file; {start}";

        string? parent = Path.GetDirectoryName(Path.GetFullPath(path.Length == 0 ? "." : path));
        IEnumerable<string> neighbours = Directory.Exists(parent)
            ? Directory.EnumerateFiles(parent).Select(file => Path.GetFileName(file))
            : [];
        return Spelling.Nearest(Path.GetFileName(shown), neighbours) is { } nearest
            ? $"there is no file '{shown}'; did you mean '{nearest}'?"
            : $"there is no file '{shown}'; {start}";
    }

    // In double quotes, YAML and JSON take the \n of "data\netlib" for a line feed. No real path has one.
    private static string WithBackslashesRestored(string path)
    {
        const string Meant = "0abtnvfreNLP", Taken = "\0\a\b\t\n\v\f\r\e\u0085\u2028\u2029";
        return string.Concat(path.Select(letter => Taken.IndexOf(letter) is >= 0 and var escape ? $"\\{Meant[escape]}" : $"{letter}"));
    }
}
