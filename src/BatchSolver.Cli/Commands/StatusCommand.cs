using System.CommandLine;
using System.Text.Json.Nodes;
using BatchSolver.Lp;
using BatchSolver.Storage;
using BatchSolver.Studies.Analysis;

namespace BatchSolver.Cli;

internal static class StatusCommand
{
    private const int StudiesListed = 30;
    private const int CausesListed = 5;

    public static Command Create()
    {
        var id = new Argument<string?>("id") { Description = StudyArgument.Description, Arity = ArgumentArity.ZeroOrOne };
        var json = new Option<bool>("--json") { Description = "Print JSON: an object for one study, otherwise an array of all." };
        var command = new Command("status", "Show where a study stands, or list the studies and the workers.") { id, json };
        var servers = new ServerOptions(command);

        command.SetAction(async (parsed, cancellation) =>
        {
            Settings settings = servers.Read(parsed);
            (string? named, bool asJson) = (parsed.GetValue(id), parsed.GetValue(json));
            if (named is null && settings.HasNoDatabaseYet)
            {
                Console.WriteLine(asJson ? "[]" : $"No studies: there is no database {settings.Database} yet.");
                return;
            }

            await using Store store = await settings.OpenStoreAsync(cancellation);
            StudyStatus? study = named is null ? null : await store.Studies.ResolveAsync(named, cancellation: cancellation);
            if (asJson) Console.WriteLine((study?.ToJson() ?? await ListAsJsonAsync(store, cancellation)).ToJsonString());
            else if (study is null) await PrintAllAsync(store, cancellation);
            else await PrintOneAsync(store, study, cancellation);
        });
        return command;
    }

    private static async Task<JsonNode> ListAsJsonAsync(Store store, CancellationToken cancellation) =>
        new JsonArray([.. (await store.Studies.ListAsync(cancellation: cancellation)).Select(study => study.ToJson())]);

    private static async Task PrintAllAsync(Store store, CancellationToken cancellation)
    {
        IReadOnlyList<StudyStatus> studies = await store.Studies.ListAsync(cancellation: cancellation);
        StudyStatus[] listed = [.. studies.Where((study, place) => place < StudiesListed || !study.HasEnded)];
        var table = new TextTable(textColumns: 4, "id", "name", "state", "submitted", "done", "total", "errors", "priority", "left");
        foreach (StudyStatus study in listed)
        {
            table.Add(
                study.Id.ShortId(), study.Name, study.State.ToText(), $"{study.Submitted.ToLocalTime():yyyy-MM-dd HH:mm}",
                Figures.Count(study.Done), Figures.Count(study.Total), Figures.Count(study.Errors), $"{study.Priority}",
                study.SecondsLeft is { } left ? ProgressLine.Span(left) : "");
        }

        if (listed.Length == 0) Console.WriteLine("No studies.");
        else table.WriteTo(Console.Out);
        if (studies.Count > listed.Length)
            Console.WriteLine($"and {Figures.Count(studies.Count - listed.Length)} older ones, which --json lists");

        WorkerStatus[] alive = [.. (await store.Workers.ListAsync(cancellation)).Where(worker => worker.State == WorkerState.Alive)];
        string slots = $"{alive.Sum(worker => worker.BusySlots)} of {alive.Sum(worker => worker.Facts.Slots)} slots busy";
        Console.WriteLine(alive.Length == 0 ? "\nNo worker is running." : $"\n{Figures.Count(alive.Length, "worker")}, {slots}");
    }

    private static async Task PrintOneAsync(Store store, StudyStatus study, CancellationToken cancellation)
    {
        Console.WriteLine($"{Notices.Printable(study.Name)}  {study.Id}");
        Console.WriteLine(ProgressLine.Describe(study));
        IReadOnlyList<Tally> tallies = await store.Studies.GetTalliesAsync(study, cancellation);
        if (tallies.Count == 0) return;

        SolveStatus[] statuses = [.. tallies.Select(tally => tally.Status).Distinct().Order()];
        var table = new TextTable(textColumns: 1, ["method", .. statuses.Select(status => status.ToText())]);
        foreach (IGrouping<string, Tally> method in tallies.GroupBy(tally => tally.Method))
        {
            Dictionary<SolveStatus, long> runs = method.ToDictionary(tally => tally.Status, tally => tally.Runs);
            table.Add([method.Key, .. statuses.Select(status => Figures.Count(runs.GetValueOrDefault(status)))]);
        }

        Console.WriteLine();
        table.WriteTo(Console.Out);

        if (study.Errors > 0) Console.WriteLine();
        foreach (FailedRun failed in await store.Studies.GetFirstErrorsAsync(study, CausesListed, cancellation))
            Console.WriteLine(Notices.Printable($"{failed.Method} on {failed.Problem}: {failed.Message}"));
        if (study.Errors > CausesListed) Console.WriteLine($"and {Figures.Count(study.Errors - CausesListed, "more error")}");
    }
}
