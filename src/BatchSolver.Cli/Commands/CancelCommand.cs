using System.CommandLine;
using BatchSolver.Storage;

namespace BatchSolver.Cli;

internal static class CancelCommand
{
    public static Command Create() => StudyArgument.Command(
        "cancel",
        "End a study for good, and stop its solves in progress. Its results are kept.",
        async (_, store, study, cancellation) => Notices.Say(study, await store.Control.CancelAsync(study.Id, cancellation)
            ? "is cancelled"
            : $"is already {(await store.Studies.GetAsync(study.Id, cancellation)).State.ToText()}"),
        newestOfName: false);
}
