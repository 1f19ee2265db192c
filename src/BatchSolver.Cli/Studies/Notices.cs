using BatchSolver.Storage;

namespace BatchSolver.Cli;

/// <summary>What the commands say about a study on standard error.</summary>
internal static class Notices
{
    private const int ShortIdLength = 8;

    public static string ShortId(this Guid id) => id.ToString()[..ShortIdLength];

    /// <summary>Names come from whoever submitted the study, and must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    /// <summary>Says something about a study, and returns the exit code.</summary>
    public static int Say(StudyStatus study, string predicate, int exitCode = ExitCode.Done)
    {
        Console.Error.WriteLine(
            $"{(exitCode == ExitCode.Done ? "" : "error: ")}{Printable(study.Name)} ({study.Id.ShortId()}) {predicate}");
        return exitCode;
    }

    public static async Task SayIfNoWorkersAsync(Store store, CancellationToken cancellation)
    {
        if (!(await store.Workers.ListAsync(cancellation)).Any(worker => worker.State == WorkerState.Alive))
        {
            Console.Error.WriteLine(
                $"No worker is running on {store.Address}; the study waits for `batchsolver worker` or `batchsolver serve`.");
        }
    }
}
