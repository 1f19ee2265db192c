using System.CommandLine;
using BatchSolver.Studies.Analysis;

namespace BatchSolver.Cli;

internal static class DeleteCommand
{
    public static Command Create() => StudyArgument.Command(
        "delete",
        "Remove a study with all its results, cancelling it first.",
        async (_, store, study, cancellation) =>
        {
            await store.Control.DeleteAsync(study.Id, cancellation);
            return Notices.Say(study, $"is deleted, with {Figures.Count(study.Done, "result")}");
        },
        newestOfName: false);
}
