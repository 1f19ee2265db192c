using System.Globalization;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Charts;
using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Reports;

/// <summary>What a report says and in what order, whatever its format. The dashboard shows the same sections.</summary>
public sealed class ReportOutline(StudyAnalysis analysis)
{
    private readonly StudyTables _tables = new(analysis);
    private readonly StudyCharts _charts = new(analysis);

    /// <summary>The whole report, under the study's name.</summary>
    public Section Document() => new(
        analysis.Study.Name,
        Present(
            new Paragraph(Scope()),
            Findings(),
            Titled("Results", _tables.Summary(), _tables.Failures()),
            Titled("Comparison", analysis.Rows.Count == 0 ? null : new Tabs([.. analysis.Metrics.Select(By)])),
            CostPerIteration(),
            Convergence(),
            Titled("How this was measured", _tables.Machines(), new Notes(Conventions()))));

    /// <summary>The findings in sentences, then the disagreements and the warnings.</summary>
    public Section Findings()
    {
        int alarms = analysis.DisagreementCount > 0 ? 1 : 0;
        return new Section(
            "Findings",
            Present(
                alarms == 0 ? null : new Notes([analysis.Findings[0]], Warns: true),
                _tables.Disagreements(),
                new Notes([.. analysis.Findings.Skip(alarms)]),
                analysis.Warnings.Count == 0 ? null : new Notes(analysis.Warnings, Warns: true)));
    }

    /// <summary>The comparison by one metric.</summary>
    public Section By(Metric metric)
    {
        var tables = new MetricTables(analysis, metric);
        string[] absent = [.. analysis.Tallies.Index().Where(tally => !tally.Item.Measures(metric)).Select(tally => analysis.Names[tally.Index])];
        Block?[] growth = [.. _charts.Growth(metric), tables.Exponents()];
        var aboutGrowth = new Paragraph(
            "Each point is the geometric mean over a size's seeds, with a count of zero taken as 1. A size at which a method failed on any "
            + "seed is left out for that method.");
        return new Section(
            metric.Title,
            Present(
                absent.Length == 0 ? null : new Paragraph($"Left out for reporting no {metric.Noun}: {Figures.List(absent, int.MaxValue)}."),
                tables.Standings(),
                _charts.Profile(metric),
                _charts.SolvedWithin(metric),
                _charts.Ratios(metric),
                tables.Pairs(),
                tables.FamilyPairs(),
                tables.Sizes(),
                analysis.Families.Count > MetricAnalysis.MostFamilies
                    ? new Paragraph($"Only the first {MetricAnalysis.MostFamilies} of {analysis.Families.Count} families are shown one by one.")
                    : null,
                growth.Any(block => block is not null) ? Titled("Growth with size", [aboutGrowth, .. growth]) : null));
    }

    public Section? CostPerIteration() => Titled("Cost of an iteration", _charts.CostPerIteration(), _tables.CostPerIteration());

    public Section? Convergence() => analysis.Convergence.Count == 0 ? null : Titled(
        "Convergence",
        [
            new Paragraph(
                "The objective's distance from the optimum, over the larger of 1 and the optimum's size, on each family's largest problem. "
                + "A curve starts when its method has ended its search for a feasible point, and distances below 1e-10 are drawn at 1e-10."),
            .. _charts.Convergence(),
        ]);

    private static Block[] Present(params Block?[] blocks) => [.. blocks.OfType<Block>()];

    private static Section? Titled(string title, params Block?[] blocks) =>
        Present(blocks) is { Length: > 0 } present ? new(title, present) : null;

    private string Scope()
    {
        StudyFacts study = analysis.Study;
        long problems = study.TotalRuns / Math.Max(1, (long)study.Methods.Count * study.Repeats);
        string repeats = study.Repeats > 1 ? $", with {study.Repeats} repeats" : "";
        string[] limits =
        [
            .. Metric.Time.LimitIn(study) is { } seconds ? [$"{Figures.Exact(seconds)} s"] : Array.Empty<string>(),
            .. Metric.Iterations.LimitIn(study) is { } iterations ? [Figures.Count((long)iterations, "iteration")] : Array.Empty<string>(),
        ];
        string submitted = study.Submitted.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        return $"{Figures.Count(study.Methods.Count, "method")} on {Figures.Count(problems, "problem")}{repeats}: "
            + Figures.Count(study.TotalRuns, "run") + (limits.Length > 0 ? $", each limited to {Figures.List(limits)}" : "")
            + $". Study {study.Id}, submitted {submitted} UTC.";
    }

    private static string[] Conventions() =>
    [
        "Time runs from the model in memory to the answer: presolve and scaling count, and reading and verifying do not.",
        "A problem is solved when the answer matches its known value, or without one, an answer that the verifier passed. Proving a "
            + "problem infeasible or unbounded solves it.",
        "Repeats are reduced to their median, so that each problem counts once in every interval and test. More than half of them must "
            + "solve the problem, and none may be wrong.",
        "An iteration is one step of the point or one pivot, and an update is one constraint entering or leaving the working set. An "
            + "outside solver reports its own iterations, which may be of another kind.",
        "Intervals of ratios come from resampling the problems, and from the normal limit of that past 500 problems. They need five "
            + "problems, and speak of problems like these only. In a ratio, a count of zero is taken as 1.",
    ];
}
