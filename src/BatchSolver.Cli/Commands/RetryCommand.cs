using System.CommandLine;
using BatchSolver.Storage;
using BatchSolver.Studies.Analysis;

namespace BatchSolver.Cli;

internal static class RetryCommand
{
    public static Command Create() => StudyArgument.Command("retry", "Requeue the runs of a study that ended with an error.", RetryAsync);

    private static async Task<int> RetryAsync(ParseResult parsed, Store store, StudyStatus study, CancellationToken cancellation)
    {
        if (study.State == StudyState.Cancelled)
            return Notices.Say(study, "was cancelled, which is final; `rerun` starts it anew", ExitCode.NotDone);
        long runs = await store.Control.RetryAsync(study.Id, cancellation);
        if (runs == 0) return Notices.Say(study, "has no errors to retry");

        Notices.Say(study, $"has {Figures.Count(runs, "run")} queued again");
        await Notices.SayIfNoWorkersAsync(store, cancellation);
        return ExitCode.Done;
    }
}
