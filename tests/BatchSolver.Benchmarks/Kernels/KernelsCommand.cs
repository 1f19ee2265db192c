using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace BatchSolver.Benchmarks;

/// <summary>The kernels under BenchmarkDotNet, each dense one beside a plain loop or MathNet.Numerics.</summary>
internal static class KernelsCommand
{
    public static Command Create()
    {
        var filter = new Option<string>("--filter") { Description = "Which benchmarks, as in '*Qr*'.", DefaultValueFactory = _ => "*" };
        var command = new Command("kernels", "Time the dense and sparse kernels with BenchmarkDotNet, and count what they allocate.")
        {
            filter,
        };
        command.SetAction(parsed =>
        {
            MathNet.Numerics.Control.UseSingleThread();

            // In this process, since a generated project would build the solution once more and could not see the internal types.
            Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
                .WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(4).WithIterationCount(10);
            IConfig config = DefaultConfig.Instance.AddJob(job)
                .AddDiagnoser(MemoryDiagnoser.Default).WithArtifactsPath(Path.Combine("artifacts", "kernels"));
            Summary[] summaries =
                [.. BenchmarkSwitcher.FromAssembly(typeof(KernelsCommand).Assembly).Run(["--filter", parsed.GetValue(filter)!], config)];
            return summaries.Length > 0 && summaries.All(Succeeded) ? 0 : 1;
        });
        return command;
    }

    private static bool Succeeded(Summary summary) => !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success);
}
