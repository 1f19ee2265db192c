using System.Text.Json.Nodes;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Reports;
using static BatchSolver.Studies.Reports.StudyTables;

namespace BatchSolver.Studies.Comparison;

/// <summary>A comparison for a terminal, and for programs.</summary>
public static class ComparisonText
{
    public static string Plain(StudyComparison comparison)
    {
        string?[] parts =
        [
            $"before  {Name(comparison.Before)}\nafter   {Name(comparison.After)}\n",
            Aligned(Answers(comparison)),
            Aligned(Costs(comparison)),
            Conclusion(comparison) + "\n",
        ];
        return string.Join('\n', parts.OfType<string>());
    }

    public static string Json(StudyComparison comparison) => new JsonObject
    {
        ["before"] = comparison.Before.Study.Id,
        ["after"] = comparison.After.Study.Id,
        ["complete"] = comparison.Before.IsComplete && comparison.After.IsComplete,
        ["regressed"] = comparison.Regressed,
        ["metric"] = comparison.Metric.Key,
        ["problems"] = comparison.Problems,
        ["wrong"] = comparison.Wrong,
        ["lost"] = comparison.Lost,
        ["gained"] = comparison.Gained,
        ["answers"] = new JsonArray([.. comparison.Answers.Select(Json)]),
        ["costs"] = new JsonArray([.. comparison.Costs.Select(Json)]),
        ["environment"] = new JsonArray([.. comparison.EnvironmentChanges]),
        ["notices"] = new JsonArray([.. comparison.Notices]),
    }.ToJsonString();

    private static JsonObject Json(AnswerChange change) => new()
    {
        ["change"] = Word(change.Kind),
        ["problem"] = change.Problem,
        ["method"] = change.Method,
        ["before"] = change.Before,
        ["after"] = change.After,
    };

    private static JsonObject Json(CostChange change) => new()
    {
        ["method"] = change.Method,
        ["family"] = change.Family,
        ["problems"] = change.Ratio.Problems,
        ["ratio"] = change.Ratio.Ratio,
        ["low"] = change.Ratio.Interval?.Low,
        ["high"] = change.Ratio.Interval?.High,
        ["p"] = change.Ratio.P,
        ["verdict"] = Word(change.Verdict),
    };

    private static string Word(Enum value) => value.ToString().ToLowerInvariant();

    private static string Name(StudyAnalysis analysis) => $"{analysis.Study.Id}  {PlainText.OneLine(analysis.Study.Name)}";

    private static Table? Answers(StudyComparison comparison) => NonEmpty(new Table(
        "answers",
        comparison.Wrong + comparison.Lost + comparison.Gained > comparison.Answers.Count ? $"Answers that changed (the first {comparison.Answers.Count})" : "Answers that changed",
        [new("change", ColumnKind.Name), new("method", ColumnKind.Name), new("problem", ColumnKind.Name), new("before", ColumnKind.Name), new("after", ColumnKind.Name)],
        [.. comparison.Answers.Select(change => Row(Word(change.Kind), change.Method, change.Problem, change.Before, change.After))]));

    /// <summary>A family has a line only where it tells something that its method's line does not.</summary>
    private static Table? Costs(StudyComparison comparison) => NonEmpty(new Table(
        "costs",
        $"{comparison.Metric.Title}, after over before, on the problems solved both times",
        [new("method", ColumnKind.Name), new("family", ColumnKind.Name), "problems", "ratio", "95% interval", "p", new("verdict", ColumnKind.Name)],
        [.. comparison.Costs.Where(cost => cost.Family is null || cost.Verdict is CostVerdict.Faster or CostVerdict.Slower).Select(cost => Row(
            cost.Method,
            cost.Family ?? "all",
            Figures.Count(cost.Ratio.Problems),
            Figures.Number(cost.Ratio.Ratio),
            Figures.Range(cost.Ratio.Interval),
            Figures.Probability(cost.Ratio.P),
            Word(cost.Verdict)))]));

    private static string Conclusion(StudyComparison comparison)
    {
        string Methods(CostVerdict verdict) => Figures.List(comparison.Costs.Where(cost => cost.Verdict == verdict).Select(cost => cost.Method).Distinct());
        string?[] worse =
        [
            comparison.Wrong > 0 ? $"{Figures.Count(comparison.Wrong, "answer")} changed or became wrong" : null,
            comparison.Lost > 0 ? $"{Figures.Count(comparison.Lost, "answer")} {(comparison.Lost == 1 ? "was" : "were")} lost" : null,
            Methods(CostVerdict.Slower) is { Length: > 0 } slower ? $"{slower} got slower" : null,
        ];
        bool unclear = comparison.Costs.Any(cost => cost is { Family: null, Verdict: CostVerdict.Unclear, Ratio.Problems: > 0 });
        return (comparison.Regressed ? $"Regression: {string.Join("; ", worse.OfType<string>())}." : "No regression found.")
            + (Methods(CostVerdict.Faster) is { Length: > 0 } faster ? $" Faster: {faster}." : "")
            + (comparison.Gained > 0 ? $" Newly solved: {Figures.Count(comparison.Gained)}." : "")
            + (unclear ? " An unclear change in time needs more problems, or a comparison by work." : "");
    }

    private static string? Aligned(Table? table)
    {
        if (table is null) return null;
        string[][] lines =
        [
            [.. table.Columns.Select(column => column.Heading)],
            .. table.Rows.Select(row => row.Select(cell => PlainText.OneLine(cell.Text)).ToArray()),
        ];
        int[] widths = [.. table.Columns.Select((_, k) => lines.Max(line => line[k].Length))];
        string Pad(string text, int k) => table.Columns[k].Kind == ColumnKind.Number ? text.PadLeft(widths[k]) : text.PadRight(widths[k]);
        return $"{table.Title}:\n" + string.Concat(lines.Select(line => $"  {string.Join("  ", line.Select(Pad)).TrimEnd()}\n"));
    }
}
