using System.Text.RegularExpressions;

namespace BatchSolver.Infra.Tests;

public sealed class ServicesScriptTests : IDisposable
{
    private static readonly string Script = Checkout.PathOf("infra/services.sh");

    private readonly string _state = Directory.CreateTempSubdirectory("batchsolver services ").FullName;

    public void Dispose()
    {
        if (Directory.Exists(_state)) Directory.Delete(_state, recursive: true);
    }

    [Fact]
    public async Task Up_prints_two_exports_and_listens_on_loopback_only_and_down_leaves_nothing()
    {
        int[] processes;
        try
        {
            string exports = await Checkout.RunAsync(Script, "up", "--state", _state);
            const string Server = @"://\S+@127\.0\.0\.1:\d+";
            Assert.Matches($@"\Aexport BATCHSOLVER_DATABASE=postgres{Server}/\w+\nexport BATCHSOLVER_BROKER=amqp{Server}\n\z", exports);
            Assert.Equal(exports, await Checkout.RunAsync(Script, "up", "--state", _state));

            string[] idFiles = ["database/data/postmaster.pid", "broker/server.pid", "broker/epmd.pid"];
            processes = [.. idFiles.Select(file => int.Parse(File.ReadLines(Path.Combine(_state, file)).First(), null))];
            string[] listeners = await ListenersOfAsync(processes);
            Assert.True(listeners.Length >= 5, "PostgreSQL, AMQP, management, distribution and epmd");
            Assert.All(listeners, address => Assert.Matches(@"^(127\.0\.0\.1|\[::1\]):", address));
        }
        finally
        {
            await Checkout.RunAsync(Script, "down", "--state", _state);
        }

        Assert.Empty(await ListenersOfAsync(processes));
        Assert.False(Directory.Exists(_state));
    }

    [Fact]
    public async Task A_folder_that_holds_something_else_is_neither_used_nor_removed()
    {
        string notes = Path.Combine(_state, "notes.txt");
        await File.WriteAllTextAsync(notes, "keep");

        using var up = new ChildProcess(Script, ["up", "--state", _state]);
        await up.ExitAsync();
        await Checkout.RunAsync(Script, "down", "--state", _state);

        Assert.Equal((1, ""), (up.ExitCode, up.Output));
        Assert.Equal([notes], Directory.GetFileSystemEntries(_state));
    }

    [Theory]
    [InlineData("sideways", "unknown argument 'sideways'")]
    [InlineData("restart", "restart needs a server")]
    [InlineData("up --consumer-timeout soon", "whole seconds")]
    public async Task Bad_usage_exits_with_2_and_the_cause(string arguments, string cause)
    {
        using var script = new ChildProcess(Script, ["--state", _state, .. arguments.Split(' ')]);

        Assert.Equal(2, (await script.ExitAsync()).ExitCode);
        Assert.Contains(cause, script.Error, StringComparison.Ordinal);
    }

    private static async Task<string[]> ListenersOfAsync(int[] processes) =>
    [
        .. from line in (await Checkout.RunAsync("ss", "--listening", "--tcp", "--numeric", "--processes", "--no-header")).Split('\n')
           where processes.Any(id => line.Contains($"pid={id},", StringComparison.Ordinal))
           select Regex.Split(line, @"\s+")[3],
    ];
}
