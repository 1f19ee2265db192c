using System.CommandLine;
using BatchSolver.Storage;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Reports;

namespace BatchSolver.Cli;

internal static class ReportCommand
{
    public static Command Create()
    {
        var output = new Option<string?>("--out", "-o")
        {
            Description = "The report: .html, .md or .tex, or - for Markdown on standard output. Default: report-ID.html.",
            HelpName = "file",
        };
        var baseline = new Option<string?>("--baseline")
        {
            Description = "The method that the others are measured against. Default: the study's first.",
            HelpName = "method",
        };
        Command command = StudyArgument.Command(
            "report",
            "Write a study's findings, tables and charts, as far as it has come.",
            async (parsed, store, study, cancellation) =>
            {
                var file = new OutputFile(parsed.GetValue(output) ?? $"report-{study.Id.ShortId()}.html");
                bool toFile = file.Path != OutputFile.StandardOutput;
                ReportFormat format = toFile ? Report.FormatOf(file.Path) : ReportFormat.Markdown;
                StoredResults results = await store.ReadResultsAsync(study.Id, cancellation);
                StudyAnalysis analysis = await StudyAnalysis.ReadAsync(results, parsed.GetValue(baseline), cancellation);
                await file.WriteAsync(stream => Report.WriteAsync(analysis, stream, format, cancellation));

                foreach (string warning in analysis.Findings.Take(analysis.DisagreementCount > 0 ? 1 : 0).Concat(analysis.Warnings))
                    Console.Error.WriteLine($"warning: {Notices.Printable(warning)}");
                if (toFile) Console.Error.WriteLine($"Report: {Path.GetFullPath(file.Path)}");
                return ExitCode.Done;
            });
        command.Add(output);
        command.Add(baseline);
        return command;
    }
}
