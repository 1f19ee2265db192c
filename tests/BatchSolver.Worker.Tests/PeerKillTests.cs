using System.Diagnostics;
using System.Text.Json;

namespace BatchSolver.Worker.Tests;

public class PeerKillTests
{
    [Fact]
    public async Task Each_kill_of_a_peers_process_costs_one_attempt_and_the_study_goes_on()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "A process's children are read from /proc.");
        await using TestServers servers = await TestServers.CreateAsync(broker: false);

        // The first problem is so badly conditioned that PDLP has not solved it after 100,000 iterations.
        await File.WriteAllTextAsync(Path.Combine(servers.Folder, "study.yaml"), """
            methods: pdlp
            limits: { seconds: 600, iterations: 1000000000 }
            problems:
              - { generate: chebyshev, variables: 200, constraints: 1000 }
              - { generate: packing, variables: 5, constraints: 5 }
            """);
        ChildProcess run = servers.Start("run", "study.yaml", "--slots", "1", "--runs", "runs.jsonl", "--json");
        HashSet<int> killed = [];
        while (killed.Count < 3)
        {
            int child = 0;
            await Wait.UntilAsync(() => run.HasExited || (child = ChildrenOf(run.Id).Except(killed).FirstOrDefault(IsSolving)) != 0);
            Assert.False(run.HasExited, "The solve was meant to go on.");
            using Process peer = Process.GetProcessById(child);
            peer.Kill();
            killed.Add(child);
        }

        await run.ExitAsync();
        JsonElement[] runs = [.. File.ReadLines(Path.Combine(servers.Folder, "runs.jsonl")).Select(line => JsonElement.Parse(line))];
        Assert.Equal(["error 3", "optimal 1"], runs.Select(result => $"{result.GetProperty("status")} {result.GetProperty("attempts")}"));
        Assert.Equal("the process running pdlp was ended by signal 9", runs[0].GetProperty("message").GetString());
        Assert.Equal("finished", JsonElement.Parse(run.Output).GetProperty("state").GetString());
    }

    // The second problem, which may come first, is over in less than this.
    private static bool IsSolving(int id)
    {
        using Process process = Process.GetProcessById(id);
        return process.TotalProcessorTime > TimeSpan.FromSeconds(1);
    }

    private static IEnumerable<int> ChildrenOf(int parent) =>
        from process in Process.GetProcessesByName("batchsolver")
        where StatusOf(process.Id).Contains($"\nPPid:\t{parent}\n", StringComparison.Ordinal)
        select process.Id;

    private static string StatusOf(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/status");
        }
        catch (IOException)
        {
            return "";
        }
    }
}
