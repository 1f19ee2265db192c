using System.CommandLine;
using BatchSolver.Storage;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Exports;
using BatchSolver.Studies.Reports;

namespace BatchSolver.Cli;

/// <summary>
/// Adds to a command what it leaves behind once its study has run here: a report, a table of runs, and the closing summary.
/// </summary>
internal sealed class StudyOutputs
{
    private const int LongestStem = 60;

    private readonly Option<string?> _runs =
        new("--runs") { Description = "Write one row a run: .csv, .jsonl or .parquet.", HelpName = "file" };
    private readonly Option<string?> _report =
        new("--report") { Description = "The report: .html, .md or .tex. Default: NAME-ID.html.", HelpName = "file" };
    private readonly Option<bool> _noReport = new("--no-report") { Description = "Write no report." };

    public StudyOutputs(Command command)
    {
        command.Add(_runs);
        command.Add(_report);
        command.Add(_noReport);
        command.Add(Json);
    }

    public Option<bool> Json { get; } = new("--json") { Description = "Print the study's status and summary as one line of JSON." };

    /// <summary>Finds the mistakes now that would otherwise come out after hours of solving.</summary>
    public void Check(ParseResult parsed)
    {
        if (parsed.GetValue(_runs) is { } runs) Export.FormatOf(new OutputFile(runs).Path);
        if (parsed.GetValue(_report) is not { } report) return;
        if (parsed.GetValue(_noReport)) throw new UsageException("--report and --no-report contradict each other");
        Report.FormatOf(new OutputFile(report).Path);
    }

    /// <summary>Writes everything for a study that has ended, and returns the exit code.</summary>
    public async Task<int> WriteAsync(ParseResult parsed, Store store, StudyStatus study, CancellationToken cancellation)
    {
        StoredResults results = await store.ReadResultsAsync(study.Id, cancellation);
        if (parsed.GetValue(_runs) is { } runs) await Export.RunsAsync(results, runs, cancellation);

        StudyAnalysis analysis = await StudyAnalysis.ReadAsync(results, cancellation);
        string? report = parsed.GetValue(_noReport) ? null : Path.GetFullPath(parsed.GetValue(_report) ?? DefaultReport(study));
        if (report is not null) await Report.WriteAsync(analysis, report, cancellation);

        int exitCode = StudyEnding.Print(study, analysis, report, parsed.GetValue(Json));
        if (report is not null) Console.Error.WriteLine($"Report: {report}");
        return exitCode;
    }

    private static string DefaultReport(StudyStatus study)
    {
        string stem = string.Concat(
            study.Name.Take(LongestStem).Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '-')).Trim('-');
        return $"{(stem.Length > 0 ? stem : "study")}-{study.Id.ShortId()}.html";
    }
}
