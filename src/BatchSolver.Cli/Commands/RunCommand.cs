using System.CommandLine;
using BatchSolver.Storage;

namespace BatchSolver.Cli;

internal static class RunCommand
{
    public static Command Create()
    {
        Option<int?> slots = ServerOptions.Slots();
        var fresh = new Option<bool>("--fresh") { Description = "Start anew, even if an earlier run of this study was interrupted." };
        var command = new Command("run", "Run a whole study in this process, or continue it if it was interrupted.") { slots, fresh };
        var input = new StudyInput(command);
        var outputs = new StudyOutputs(command);
        var servers = new ServerOptions(command);

        command.SetAction(async (parsed, cancellation) =>
        {
            outputs.Check(parsed);
            if (await input.ReadAsync(parsed, parsed.GetValue(outputs.Json), cancellation) is not { } study) return ExitCode.Done;

            Settings settings = servers.Read(parsed);
            await using Store store = await Store.OpenAsync(settings.Database, create: true, cancellation);
            await store.Intake.StoreProblemsAsync(study, cancellation);
            StudyStatus ended =
                await LocalStudy.RunAsync(settings, store, study.Definition, parsed.GetValue(slots), !parsed.GetValue(fresh), cancellation);
            return await outputs.WriteAsync(parsed, store, ended, cancellation);
        });
        return command;
    }
}
