using System.CommandLine;
using BatchSolver.Storage;

namespace BatchSolver.Cli;

internal static class PauseCommand
{
    public static Command Create() => StudyArgument.Command(
        "pause",
        "Start no more runs of a study. Solves in progress finish.",
        async (_, store, study, cancellation) => Notices.Say(study, await store.Control.PauseAsync(study.Id, cancellation)
            ? "is paused"
            : $"is already {(await store.Studies.GetAsync(study.Id, cancellation)).State.ToText()}"));
}
