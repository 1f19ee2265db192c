using System.CommandLine;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using System.Text;

namespace BatchSolver.Cli;

/// <summary>Runs a command so that every way of failing ends in a short message on standard error and the right exit code.</summary>
internal static class CommandRunner
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        try
        {
            // What programs read is UTF-8 under every locale.
            if (Console.IsOutputRedirected && Console.OutputEncoding.CodePage != Encoding.UTF8.CodePage)
                Console.SetOut(new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true });

            // A file's name may begin with @.
            ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (args.Length == 0)
            {
                root.Parse("--help").Invoke(new InvocationConfiguration { Output = Console.Error });
                return ExitCode.BadInput;
            }

            UsageMistakes.Check(parsed);
            return await InvokeAsync(parsed);
        }
        catch (Exception failure)
        {
            return Failures.Report(failure);
        }
    }

    private static async Task<int> InvokeAsync(ParseResult parsed)
    {
        var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
        if (parsed.Action is SynchronousCommandLineAction) return parsed.Invoke(invocation);

        using var stopping = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => Stop(stopping, signal));
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => Stop(stopping, signal));
        return await parsed.InvokeAsync(invocation, stopping.Token);
    }

    // The first signal lets the command wind down, and a second Ctrl-C ends the process.
    private static void Stop(CancellationTokenSource stopping, PosixSignalContext signal)
    {
        if (stopping.IsCancellationRequested && signal.Signal == PosixSignal.SIGINT) Environment.Exit(ExitCode.NotDone);
        signal.Cancel = true;
        _ = stopping.CancelAsync();
    }
}
