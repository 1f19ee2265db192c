using System.Text.Json.Nodes;

namespace BatchSolver.Studies.Comparison;

/// <summary>A comparison for programs.</summary>
public static class ComparisonJson
{
    public static JsonObject Of(StudyComparison comparison) => new JsonObject
    {
        ["before"] = comparison.Before.Study.Id,
        ["after"] = comparison.After.Study.Id,
        ["complete"] = comparison.IsComplete,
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
    };

    /// <summary>A kind of change or a verdict, as JSON and tables spell it.</summary>
    public static string Word(Enum value) => value.ToString().ToLowerInvariant();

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
}
