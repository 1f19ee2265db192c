namespace BatchSolver.Findings;

/// <summary>The page, whose figures stand between <c>&lt;!-- begin NAME --&gt;</c> and <c>&lt;!-- end --&gt;</c>.</summary>
internal static class FindingsPage
{
    public const string Path = "docs/findings.md";

    public static async Task RewriteAsync(IReadOnlyDictionary<string, string> passages)
    {
        string page = await File.ReadAllTextAsync(Path);
        foreach ((string name, string text) in passages)
        {
            string begin = $"<!-- begin {name} -->";
            int start = page.IndexOf(begin, StringComparison.Ordinal);
            int end = start < 0 ? -1 : page.IndexOf("<!-- end -->", start, StringComparison.Ordinal);
            if (end < 0) throw new InvalidOperationException($"{Path} has no place marked {begin}.");
            page = $"{page[..start]}{begin}\n\n{text}\n{page[end..]}";
        }

        await File.WriteAllTextAsync(Path, page);
    }
}
