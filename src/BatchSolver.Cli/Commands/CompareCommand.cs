using System.CommandLine;
using BatchSolver.Storage;

namespace BatchSolver.Cli;

internal static class CompareCommand
{
    public static Command Create()
    {
        var before = new Argument<string>("before") { Description = "The earlier study: its id, the start of it, its name, or 'last'." };
        var after = new Argument<string>("after") { Description = "The later study, named in the same way." };
        var command = new Command("compare", "Say what got faster, slower or wrong between two studies. Exits 1 on a regression.")
        {
            before, after,
        };
        var options = new ComparisonOptions(command);
        var servers = new ServerOptions(command);

        command.SetAction(async (parsed, cancellation) =>
        {
            options.Check(parsed);
            await using Store store = await servers.Read(parsed).OpenStoreAsync(cancellation);
            StudyStatus earlier = await store.Studies.ResolveAsync(parsed.GetRequiredValue(before), cancellation: cancellation);
            StudyStatus later = await store.Studies.ResolveAsync(parsed.GetRequiredValue(after), cancellation: cancellation);
            if (earlier.Id == later.Id)
            {
                throw new UsageException(
                    $"both name the study {later.Id.ShortId()}; a name means the newest of that name, and `batchsolver status` lists the ids");
            }

            return await options.CompareAsync(parsed, store, earlier, later, cancellation);
        });
        return command;
    }
}
