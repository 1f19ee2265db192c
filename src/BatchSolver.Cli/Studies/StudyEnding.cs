using System.Text.Json.Nodes;
using BatchSolver.Storage;
using BatchSolver.Studies.Analysis;

namespace BatchSolver.Cli;

/// <summary>What a command prints when its study has ended.</summary>
internal static class StudyEnding
{
    /// <summary>Returns the exit code. A finished study is done, even if some of its runs failed.</summary>
    /// <param name="study">The study.</param>
    /// <param name="analysis">Null where its results cannot be read from here.</param>
    /// <param name="report">Where its report was written, if it was.</param>
    /// <param name="json">Whether a program reads the output.</param>
    public static int Print(StudyStatus study, StudyAnalysis? analysis, string? report, bool json)
    {
        if (json) Console.WriteLine(Document(study, analysis, report).ToJsonString());
        else if (analysis is { Runs: > 0 }) PrintTable(analysis);

        if (analysis is { DisagreementCount: > 0 }) Console.Error.WriteLine($"warning: {Notices.Printable(analysis.Findings[0])}");
        foreach (string warning in analysis?.Warnings ?? []) Console.Error.WriteLine($"warning: {Notices.Printable(warning)}");
        if (study.Errors > 0)
        {
            Console.Error.WriteLine(
                $"warning: {Figures.Count(study.Errors, "run")} ended with an error; `batchsolver status {study.Id.ShortId()}` says why");
        }

        return study.State == StudyState.Finished
            ? Notices.Say(study, $"finished: {Figures.Count(study.Total, "run")}")
            : Notices.Say(
                study, $"was cancelled after {Figures.Count(study.Done)} of {Figures.Count(study.Total, "run")}", ExitCode.NotDone);
    }

    private static void PrintTable(StudyAnalysis analysis)
    {
        var table = new TextTable(textColumns: 1, "method", "solved", "iterations", "updates", "time", "time/iteration");
        foreach (MethodSummary method in analysis.Methods)
        {
            table.Add(
                method.Method,
                $"{Figures.Count(method.Solved)}/{Figures.Count(method.Problems)}",
                Figures.Number(method.Iterations),
                Figures.Number(method.Updates),
                Figures.Duration(method.Seconds),
                Figures.Duration(method.SecondsPerIteration));
        }

        table.WriteTo(Console.Out);
        Console.WriteLine(StudyAnalysis.SummaryCaption);
    }

    private static JsonObject Document(StudyStatus study, StudyAnalysis? analysis, string? report)
    {
        static double? Finite(double? number) => number is { } value && double.IsFinite(value) ? value : null;

        JsonObject document = study.ToJson();
        if (report is not null) document["report"] = report;
        if (analysis is null) return document;
        document["methods"] = new JsonArray([.. analysis.Methods.Select(method => new JsonObject
        {
            ["method"] = method.Method,
            ["problems"] = method.Problems,
            ["solved"] = method.Solved,
            ["iterations"] = Finite(method.Iterations),
            ["updates"] = Finite(method.Updates),
            ["seconds"] = Finite(method.Seconds),
            ["secondsPerIteration"] = Finite(method.SecondsPerIteration),
        })]);
        return document;
    }
}
