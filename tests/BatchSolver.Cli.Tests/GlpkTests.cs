using System.Globalization;
using BatchSolver.Lp;
using BatchSolver.Methods;

namespace BatchSolver.Cli.Tests;

/// <summary>We read what GLPK writes from its own examples, and it reads what we write.</summary>
public sealed class GlpkTests : IDisposable
{
    private const string Glpsol = "/usr/bin/glpsol", Examples = "/usr/share/doc/glpk-utils/examples";

    private readonly Terminal _terminal = new();

    // The model called huge is a test of memory, with a million rows.
    public static TheoryData<string> AllModels => Directory.Exists(Examples)
        ? [.. Directory.GetFiles(Examples, "*.mod").Select(path => Path.GetFileNameWithoutExtension(path)).Where(name => name != "huge").Order()]
        : ["transp"];

    public void Dispose() => _terminal.Dispose();

    [Theory]
    [InlineData("transp")]
    [InlineData("plan")]
    [InlineData("egypt")]
    [InlineData("food")]
    [InlineData("train")]
    [InlineData("gap")]
    [InlineData("maxflow")]
    [InlineData("jssp")]
    public async Task An_example_has_one_optimum_in_all_files_and_both_solvers(string model)
    {
        string source = Path.Combine(Examples, $"{model}.mod");
        Assert.SkipUnless(File.Exists(Glpsol) && File.Exists(source), "Needs Debian's glpk-utils with its examples.");
        await _terminal.RunAsync(
            Glpsol, ["-m", source, "--check", "--wglp", "g.glp", "--wlp", "g.lp", "--wmps", "g.mps", "--wfreemps", "g.free"]);
        Assert.SkipUnless(File.Exists(_terminal["g.glp"]), "The model needs further data.");
        Assert.SkipWhen(
            (await File.ReadAllTextAsync(_terminal["g.lp"])).Contains("NO ROWS/COLUMNS", StringComparison.Ordinal), "The model is empty.");

        // GLPK's MPS files lose the sense and the constant, so they are judged by what GLPK itself reads there.
        AssertClose(await GlpkOptimumAsync("--glp", "g.glp"), OurOptimum("g.lp"));
        AssertClose(await GlpkOptimumAsync("--mps", "g.mps"), OurOptimum("g.mps"));
        AssertClose(await GlpkOptimumAsync("--freemps", "g.free"), OurOptimum("g.free"));
        await AssertGlpkReadsOursAsync(_terminal["g.lp"]);
    }

    [Theory(Explicit = true)]
    [MemberData(nameof(AllModels))]
    public Task Every_example_has_one_optimum_in_all_files_and_both_solvers(string model) =>
        An_example_has_one_optimum_in_all_files_and_both_solvers(model);

    [Fact]
    public async Task Glpk_gives_our_answer_on_every_case_that_we_convert()
    {
        Assert.SkipUnless(File.Exists(Glpsol), "Needs glpsol.");
        foreach (string[] row in CaseTests.Expected.Where(row => row[1] != "error"))
            await AssertGlpkReadsOursAsync(Path.Combine(Terminal.Cases, row[0]));
    }

    private async Task AssertGlpkReadsOursAsync(string path)
    {
        LinearProgram problem = ProblemFile.Read(path, new ReadOptions { Relax = true });
        double? optimum = OurOptimum(path);
        bool maximizes = problem.Sense == ObjectiveSense.Maximize;

        // GLPK has no OBJSENSE.
        ProblemFile.Write(problem, _terminal["ours.lp"]);
        ProblemFile.Write(problem, _terminal["ours.mps"], new WriteOptions { Portable = maximizes });
        AssertClose(optimum, await GlpkOptimumAsync("--lp", "ours.lp"));
        AssertClose(maximizes ? -optimum : optimum, await GlpkOptimumAsync("--freemps", "ours.mps"));
    }

    private double? OurOptimum(string file)
    {
        SolveResult result = Solver.Solve(ProblemFile.Read(_terminal[file], new ReadOptions { Relax = true }), "dual-simplex");
        Assert.True(result.Verified, $"{file}: {result.Status} {result.Answer.Message}");
        return result.Objective;
    }

    private async Task<double?> GlpkOptimumAsync(string format, string file)
    {
        Outcome outcome = await _terminal.RunAsync(Glpsol, [format, file, "--nomip", "-w", "answer"]);
        Assert.True(outcome.ExitCode == 0, outcome.Output);
        string summary = File.ReadLines(_terminal["answer"]).First(line => line.StartsWith("s ", StringComparison.Ordinal));
        return summary.Split(' ') is [.., "f", "f", string objective]
            ? double.Parse(objective, CultureInfo.InvariantCulture)
            : null;
    }

    private static void AssertClose(double? expected, double? actual)
    {
        Assert.Equal(expected.HasValue, actual.HasValue);
        Assert.Equal(expected ?? 0, actual ?? 0, 1e-6 * (1 + Math.Abs(expected ?? 0)));
    }
}
