using System.CommandLine;
using BatchSolver.Storage;

namespace BatchSolver.Cli;

internal static class ResumeCommand
{
    public static Command Create() => StudyArgument.Command("resume", "Continue a paused study.", async (_, store, study, cancellation) =>
    {
        if (study.State == StudyState.Cancelled)
            return Notices.Say(study, "was cancelled, which is final; `rerun` starts it anew", ExitCode.NotDone);
        if (!await store.Control.ResumeAsync(study.Id, cancellation))
            return Notices.Say(study, $"is not paused but {study.State.ToText()}");

        Notices.Say(study, "goes on");
        await Notices.SayIfNoWorkersAsync(store, cancellation);
        return ExitCode.Done;
    });
}
