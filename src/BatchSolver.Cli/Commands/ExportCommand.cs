using System.CommandLine;
using BatchSolver.Methods;
using BatchSolver.Storage;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Exports;
using BatchSolver.Studies.Results;

namespace BatchSolver.Cli;

internal static class ExportCommand
{
    private delegate Task<long> Exporter(IStudyResults results, Stream output, ExportFormat format, CancellationToken cancellation);

    public static Command Create()
    {
        Option<string?> runs = Destination("--runs", "One row a run"), iterations = Destination("--iterations", "One row an iteration");
        Option<string?> solutions = Destination("--solutions", "One row for each variable and row of each answer");
        (Option<string?> Option, Exporter Export)[] tables =
            [(runs, Export.RunsAsync), (iterations, Export.IterationsAsync), (solutions, Export.SolutionsAsync)];

        Command command = StudyArgument.Command(
            "export",
            "Write a study's results as tables. With no option, its runs go to standard output as CSV.",
            async (parsed, store, study, cancellation) =>
            {
                List<Job> jobs = [.. tables.Where(table => parsed.GetValue(table.Option) is not null)
                    .Select(table => new Job(new OutputFile(parsed.GetValue(table.Option)!), table.Export))];
                if (jobs.Count == 0) jobs.Add(new Job(new OutputFile(OutputFile.StandardOutput), Export.RunsAsync));
                if (jobs.CountBy(job => Path.GetFullPath(job.File.Path)).Any(path => path.Value > 1))
                    throw new UsageException("two tables cannot go to the same file");

                StoredResults results = await store.ReadResultsAsync(study.Id, cancellation);
                foreach (Job job in jobs) await job.RunAsync(results, cancellation);

                if (parsed.GetValue(iterations) is not null && results.Definition.Trace != TraceLevel.Full)
                    Console.Error.WriteLine("warning: the study kept no iterations; that takes `trace: full`");
                if (study.Done < study.Total) Console.Error.WriteLine($"warning: the study is not complete: {ProgressLine.Describe(study)}");
                return ExitCode.Done;
            });
        foreach ((Option<string?> option, _) in tables) command.Add(option);
        return command;
    }

    private static Option<string?> Destination(string name, string rows) =>
        new(name) { Description = $"{rows}: .csv, .jsonl or .parquet, or - for CSV on standard output.", HelpName = "file" };

    /// <summary>Checks its format when made, so that a mistake in the last file is found before the first is written.</summary>
    private sealed record Job(OutputFile File, Exporter Write)
    {
        private readonly ExportFormat _format = File.Path == OutputFile.StandardOutput ? ExportFormat.Csv : Export.FormatOf(File.Path);

        public async Task RunAsync(IStudyResults results, CancellationToken cancellation)
        {
            long rows = 0;
            await File.WriteAsync(async stream => rows = await Write(results, stream, _format, cancellation));
            if (File.Path != OutputFile.StandardOutput) Console.Error.WriteLine($"{File.Path}: {Figures.Count(rows, "row")}");
        }
    }
}
