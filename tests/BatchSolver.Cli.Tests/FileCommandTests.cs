using System.Diagnostics;
using BatchSolver.Lp;
using BatchSolver.Peers;

namespace BatchSolver.Cli.Tests;

/// <summary>The commands generate, convert and methods.</summary>
public sealed class FileCommandTests : IDisposable
{
    private readonly Terminal _terminal = new();

    public void Dispose() => _terminal.Dispose();

    [Fact]
    public async Task A_generated_problem_keeps_its_optimum_through_every_format()
    {
        Outcome generated = await _terminal.RunAsync("generate planted --variables 30 constraints=20 --seed 7");
        await _terminal.RunAsync("convert - p.lp.gz", generated.Output);
        Outcome converted = await _terminal.RunAsync("convert p.lp.gz --format json");
        Outcome solved = await _terminal.RunAsync("solve - --json", converted.Output);

        double planted = ProblemRecipe.Parse("planted:variables=30,constraints=20,seed=7").KnownOptimum()!.Value;
        Assert.Equal(planted, solved.Lines[0].GetProperty("objective").GetDouble(), 1e-6);
        Assert.Equal(0x1F, (await File.ReadAllBytesAsync(_terminal["p.lp.gz"]))[0]);
    }

    [Theory]
    [InlineData("convert - kept.mps", "min x st", 2, "cut short")]
    [InlineData("convert - kept.mps", "min x st 2 <= x <= 1 end", 1, "write LP or JSON")]
    [InlineData("generate tangnet -o kept.mps", "", 2, "did you mean 'tangent'")]
    [InlineData("generate tangent --density 0.1 -o kept.mps", "", 2, "no parameter 'density'")]
    [InlineData("generate tangent -o p.xls", "", 2, "--format")]
    public async Task A_failure_leaves_the_old_file(string arguments, string input, int exitCode, string message)
    {
        await File.WriteAllTextAsync(_terminal["kept.mps"], "old");
        Outcome outcome = await _terminal.RunAsync(arguments, input);

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.Equal("old", await File.ReadAllTextAsync(Assert.Single(Directory.GetFileSystemEntries(_terminal[""]))));
    }

    [Fact]
    public async Task A_closed_pipe_ends_quietly()
    {
        using Process process = _terminal.Start(Terminal.BatchSolver, "generate", "tangent");
        process.StandardOutput.Close();
        Assert.Equal("", await process.StandardError.ReadToEndAsync());
    }

    [Fact]
    public async Task Methods_lists_every_method_with_its_options()
    {
        Outcome text = await _terminal.RunAsync("methods"), json = await _terminal.RunAsync("methods --json");
        Assert.Contains("guard=on|off", text.Output, StringComparison.Ordinal);
        Assert.Equal(
            AllMethods.Catalog.Methods.Select(method => method.Name), json.Lines.Select(line => line.GetProperty("name").GetString()));
    }
}
