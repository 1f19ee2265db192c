using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Comparison;

namespace BatchSolver.Cli;

/// <summary>A comparison of two studies for people to read.</summary>
internal static class ComparisonOutput
{
    public static void Print(StudyComparison comparison)
    {
        Console.WriteLine($"before  {comparison.Before.Study.Id}  {Notices.Printable(comparison.Before.Study.Name)}");
        Console.WriteLine($"after   {comparison.After.Study.Id}  {Notices.Printable(comparison.After.Study.Name)}");
        if (comparison.Answers.Count > 0) PrintAnswers(comparison);
        if (comparison.Costs.Count > 0) PrintCosts(comparison);
        Console.WriteLine();
        Console.WriteLine(Notices.Printable(comparison.Conclusion()));
    }

    private static void PrintAnswers(StudyComparison comparison)
    {
        bool more = comparison.Wrong + comparison.Lost + comparison.Gained > comparison.Answers.Count;
        Console.WriteLine();
        Console.WriteLine(more ? $"The first {comparison.Answers.Count} answers that changed:" : "Answers that changed:");
        var table = new TextTable(textColumns: 5, "change", "method", "problem", "before", "after");
        foreach (AnswerChange change in comparison.Answers)
            table.Add(ComparisonJson.Word(change.Kind), change.Method, change.Problem, change.Before, change.After);
        table.WriteTo(Console.Out);
    }

    /// <summary>A family has a line only where it clearly changed.</summary>
    private static void PrintCosts(StudyComparison comparison)
    {
        Console.WriteLine();
        Console.WriteLine($"{comparison.Metric.Title}, after over before, on the problems solved both times:");
        var table = new TextTable(textColumns: 3, "change", "method", "family", "problems", "ratio", "95% interval", "p");
        foreach (CostChange cost in comparison.Costs)
        {
            if (cost is { Family: not null, Verdict: CostVerdict.Unchanged or CostVerdict.Unclear }) continue;
            table.Add(
                ComparisonJson.Word(cost.Verdict),
                cost.Method,
                cost.Family ?? "all",
                Figures.Count(cost.Ratio.Problems),
                Figures.Number(cost.Ratio.Ratio),
                Figures.Range(cost.Ratio.Interval),
                Figures.Probability(cost.Ratio.P));
        }

        table.WriteTo(Console.Out);
    }
}
