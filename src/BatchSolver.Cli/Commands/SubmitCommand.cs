using System.CommandLine;
using System.Text.Json.Nodes;
using BatchSolver.Storage;
using BatchSolver.Studies.Analysis;

namespace BatchSolver.Cli;

internal static class SubmitCommand
{
    public static Command Create()
    {
        var wait = new Option<bool>("--wait") { Description = "Follow the study to its end. Ctrl-C stops only the waiting." };
        var json = new Option<bool>("--json") { Description = "Print the study's id and status as one line of JSON." };
        var command = new Command("submit", "Send a study to the workers, and print its id.") { wait, json };
        var input = new StudyInput(command);
        var servers = new ServerOptions(command, usesBroker: true);

        command.SetAction(async (parsed, cancellation) =>
        {
            bool asJson = parsed.GetValue(json);
            if (await input.ReadAsync(parsed, asJson, cancellation) is not { } study) return ExitCode.Done;
            await using var submission = new Submission(servers.Read(parsed));
            await submission.SendAsync(study, cancellation);

            if (submission.Status is { } accepted) Notices.Say(accepted, $"was accepted: {ProgressLine.Describe(accepted)}");
            if (!asJson) Console.WriteLine(submission.Id);
            if (parsed.GetValue(wait)) return await WaitAsync(submission, asJson, cancellation);
            if (asJson) Console.WriteLine((submission.Status?.ToJson() ?? new JsonObject { ["id"] = submission.Id }).ToJsonString());
            return ExitCode.Done;
        });
        return command;
    }

    private static async Task<int> WaitAsync(Submission submission, bool json, CancellationToken cancellation)
    {
        StudyStatus ended;
        try
        {
            ended = await submission.WaitAsync(cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Console.Error.WriteLine($"Stopped waiting; the study goes on. `batchsolver cancel {submission.Id}` would end it.");
            return ExitCode.NotDone;
        }

        StudyAnalysis? analysis = submission.Store is { } store
            ? await StudyAnalysis.ReadAsync(await store.ReadResultsAsync(ended.Id, cancellation), cancellation)
            : null;
        return StudyEnding.Print(ended, analysis, report: null, json);
    }
}
