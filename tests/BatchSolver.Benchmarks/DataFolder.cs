using System.CommandLine;

namespace BatchSolver.Benchmarks;

/// <summary>Where the Netlib collections are kept: outside the checkout, since they are other people's data.</summary>
internal static class DataFolder
{
    public static Option<string> CreateOption() => new("--data")
    {
        Description = "The folder with netlib/, infeasible/ and expected.tsv.",
        DefaultValueFactory = _ =>
            Environment.GetEnvironmentVariable("BATCHSOLVER_TEST_DATA") is { Length: > 0 } given ? given : "../shared/lp",
    };
}
