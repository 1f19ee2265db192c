namespace BatchSolver.Testing;

/// <summary>Finds the checkout, and the Netlib collections that are kept outside it.</summary>
internal static class TestData
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    public static string Folder { get; } = Path.GetFullPath(
        Environment.GetEnvironmentVariable("BATCHSOLVER_TEST_DATA") is { Length: > 0 } given ? given : "../shared/lp",
        RepositoryRoot);

    public static bool IsPresent => File.Exists(Path.Combine(Folder, "expected.tsv"));

    /// <summary>The path of a data file such as <c>netlib/afiro.mps.gz</c>; skips the test where the data is absent.</summary>
    public static string Require(string relativePath)
    {
        Assert.SkipUnless(IsPresent, $"No test data in {Folder}: set BATCHSOLVER_TEST_DATA.");
        return Path.Combine(Folder, relativePath);
    }

    private static string FindRepositoryRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "BatchSolver.sln"))) return folder.FullName;
        }

        throw new InvalidOperationException("The tests must run from inside the checkout.");
    }
}
