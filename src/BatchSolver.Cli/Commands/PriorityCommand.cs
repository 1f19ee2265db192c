using System.CommandLine;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Cli;

internal static class PriorityCommand
{
    public static Command Create()
    {
        var priority = new Argument<int>("priority") { Description = "Higher goes first; studies of equal priority share the slots." };
        Command command = StudyArgument.Command("priority", "Change the priority of a study.", async (parsed, store, study, cancellation) =>
        {
            int wanted = parsed.GetValue(priority);
            if (wanted is < -StudyLimits.Priority or > StudyLimits.Priority)
                throw new UsageException($"the priority must be from {-StudyLimits.Priority} to {StudyLimits.Priority}");
            bool changed = await store.Control.SetPriorityAsync(study.Id, wanted, cancellation);
            return Notices.Say(study, changed ? $"has the priority {wanted}" : "has already ended");
        });
        command.Add(priority);
        return command;
    }
}
