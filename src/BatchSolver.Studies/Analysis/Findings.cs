namespace BatchSolver.Studies.Analysis;

/// <summary>Says in plain sentences what a study shows, and no more than its evidence bears.</summary>
internal sealed class Findings(StudyAnalysis analysis)
{
    /// <summary>More ratios than this in a sentence cannot be read, so the rest are given as a range.</summary>
    private const int MostRatios = 4;

    private IReadOnlyList<MethodSummary> Methods => analysis.Methods;

    private IEnumerable<int> Places => Enumerable.Range(0, Methods.Count);

    private MethodNames Names => analysis.Names;

    private int Problems => analysis.Problems;

    public IEnumerable<string> All()
    {
        if (analysis.Runs == 0) return ["No run has ended yet."];
        if (Problems == 0) return [.. Disagreements(), "No problem has been run by every method yet, so there is nothing to compare."];
        return
        [
            .. Disagreements(), Solved(), .. Unconfirmed(), .. Ranking(Metric.Time), .. Ranking(Metric.Iterations), .. IterationCosts(),
            .. SharedOptions(),
        ];
    }

    private IEnumerable<string> Disagreements()
    {
        if (analysis.DisagreementCount == 0) yield break;
        string wrong = string.Join("; ", Places.GroupBy(k => Methods[k].Wrong).Where(same => same.Key > 0).OrderByDescending(same => same.Key)
            .Select(same => $"{Names.Of(same)} gave {Figures.Count(same.Key, "wrong answer")}"
                + (same.Count() > 1 && same.Count() < Methods.Count ? " each" : "")));
        bool doubtful = analysis.Rows.Any(row => analysis.Study.KnownValues.ContainsKey(row.Problem.Label)
            && !row.Cells.Any(cell => cell.IsSolved) && row.Cells.Any(cell => cell is { Outcome: Outcome.Wrong, Verified: true }));
        yield return $"Answers disagree on {Figures.Count(analysis.DisagreementCount, "problem")}{(wrong.Length > 0 ? ": " : "")}{wrong}. "
            + "A wrong or disputed answer never counts as solved."
            + (doubtful ? " Where a verified answer contradicts a known value that no method reached, check the known value." : "");
    }

    private string Solved()
    {
        string Tally(int solved, bool first) =>
            solved == Problems ? (Problems == 1 ? "the problem" : $"all {Figures.Count(Problems)} problems")
            : first ? $"{Figures.Count(solved)} of {Figures.Count(Problems, "problem")}"
            : Figures.Count(solved);

        var groups = Places.GroupBy(k => (Methods[k].Solved, Why: Why(k))).OrderByDescending(same => same.Key.Solved).ToList();
        string Subject(IEnumerable<int> same) => groups.Count == 1 && Methods.Count > 1 ? "Every method" : Names.Of(same);
        return string.Join("; ", groups.Select((same, k) => $"{Subject(same)} solved {Tally(same.Key.Solved, k == 0)}{same.Key.Why}"))
            + (Methods.All(method => method.Solved == Problems) ? Agreement() : "") + ".";
    }

    private string Agreement()
    {
        int known = analysis.Rows.Count(row => analysis.Study.KnownValues.ContainsKey(row.Problem.Label));
        if (known > 0) return $", and the answers match the {Figures.Count(known, "known value")}";
        return Methods.Count > 1 ? ", and the answers agree" : "";
    }

    private string Why(int method) => analysis.Tallies[method].Outcomes.Failures is { Length: > 0 } failures ? $" ({failures})" : "";

    private IEnumerable<string> Unconfirmed()
    {
        string Naming(Func<MethodSummary, int> count) =>
            Figures.List(Places.Where(k => count(Methods[k]) > 0).Select(k => $"{Figures.Count(count(Methods[k]))} from {Names[k]}"));

        if (Naming(method => method.Unconfirmed) is { Length: > 0 } unconfirmed)
            yield return $"Some answers could not be confirmed, and do not count as solved: {unconfirmed}.";
        if (Naming(method => method.SolvedUnverified) is { Length: > 0 } borrowed)
            yield return $"Some answers came without a valid proof, but count since they match a known or verified one: {borrowed}.";
    }

    private IEnumerable<string> Ranking(Metric metric)
    {
        MetricAnalysis by = analysis.By(metric);
        Standing[] ranked = [.. by.Standings.Where(standing => standing.Mean is not null).OrderBy(standing => standing.Mean)];
        if (ranked.Length == 0) yield break;
        string leader = Names[ranked[0].Method], cost = metric.Format(ranked[0].Mean) + (metric.IsTime ? "" : $" {metric.Noun}");
        string charged = Problems > 1 && ranked.Any(standing => Methods[standing.Method].Solved < Problems) ? ", with failures charged" : "";
        string mean = (Problems == 1 ? cost : $"a shifted geometric mean of {cost}") + charged;
        if (ranked.Length == 1)
        {
            yield return $"{leader} took {mean}.";
            yield break;
        }

        int[] tied = [.. ranked.TakeWhile(standing => standing.Mean == ranked[0].Mean).Select(standing => standing.Method)];
        string least = metric.IsTime ? "the least time" : $"the fewest {metric.Noun}";
        string tie = tied.Length > 1 ? $", as did {Names.Of(tied.Skip(1))}" : "";
        string margins = Margins(by, ranked[0].Method, ranked.Skip(tied.Length).Select(rival => rival.Method));
        yield return $"{leader} took {least} ({mean}){tie}.{margins}";
        if (Reversals(by) is { } reversal) yield return reversal;
    }

    private string Margins(MetricAnalysis by, int leader, IEnumerable<int> others)
    {
        ILookup<int, (int Method, PairedRatio Ratio)> rivals = others
            .Select(rival => (Method: rival, Ratio: by.Ratio(rival, leader)))
            .Where(rival => rival.Ratio is { Problems: > 0 })
            .ToLookup(rival => rival.Ratio!.Direction, rival => (rival.Method, rival.Ratio!));

        string text = rivals[1].Any() ? $" Problem for problem, {Took(by.Metric, rivals[1])}." : "";
        if (rivals[-1].Any()) text += $" Yet on the problems that both solved, {Took(by.Metric, rivals[-1])}.";
        if (!rivals[0].Any()) return text;
        string unclear = Names.Of(rivals[0].Select(rival => rival.Method));
        return text + (rivals[0].All(rival => rival.Ratio.Interval is null)
            ? $" There are too few problems to tell it from {unclear}."
            : $" The study shows no clear difference from {unclear}.");
    }

    private string Took(Metric metric, IEnumerable<(int Method, PairedRatio Ratio)> rivals)
    {
        var all = rivals.OrderBy(rival => rival.Ratio.Ratio).ToList();
        string much = metric.IsTime ? "long" : "many";
        int named = all.Count > MostRatios ? 2 : all.Count;
        List<string> clauses = [.. all.Take(named).Select((rival, k) => k == 0
            ? $"{Names[rival.Method]} took {Times(rival.Ratio)} as {much} (95% interval {Figures.Range(rival.Ratio.Interval)})"
            : $"{Names[rival.Method]} {Times(rival.Ratio)} ({Figures.Range(rival.Ratio.Interval)})")];
        if (named < all.Count) clauses.Add($"{all.Count - named} others from {Times(all[named].Ratio)} to {Times(all[^1].Ratio)}");
        return Figures.List(clauses);
    }

    /// <summary>One mean hides a method that wins on one family and loses on another, so the widest such swing is named.</summary>
    private string? Reversals(MetricAnalysis by)
    {
        var widest = by.FamilyPairs
            .GroupBy(pair => pair.First)
            .Select(pairs => (
                Wins: pairs.Where(pair => pair.Ratio.Direction < 0).MinBy(pair => pair.Ratio.Ratio),
                Loses: pairs.Where(pair => pair.Ratio.Direction > 0).MaxBy(pair => pair.Ratio.Ratio)))
            .Where(swing => swing is { Wins: not null, Loses: not null })
            .OrderByDescending(swing => swing.Loses!.Ratio.Ratio / swing.Wins!.Ratio.Ratio)
            .FirstOrDefault();
        return widest is not ({ } wins, { } loses)
            ? null
            : $"The order by {by.Metric.Noun} depends on the family: {Names[wins.First]} took {Times(wins.Ratio)} the {by.Metric.Noun} of "
                + $"{Names[wins.Second]} on {wins.Family}, but {Times(loses.Ratio)} on {loses.Family}.";
    }

    private IEnumerable<string> IterationCosts()
    {
        IterationCost[] costs = [.. analysis.IterationCosts.OrderBy(cost => cost.Seconds)];
        if (costs.Length < 2) yield break;
        yield return $"An iteration cost from {Figures.Duration(costs[0].Seconds)} in {Names[costs[0].Method]} to "
            + $"{Figures.Duration(costs[^1].Seconds)} in {Names[costs[^1].Method]}, set-up included.";
    }

    private IEnumerable<string> SharedOptions() =>
        Names.SharedOptions.Length == 0 ? [] : [$"Every method ran with {Names.SharedOptions}, which the names here leave out."];

    private static string Times(PairedRatio ratio) => $"{Figures.Number(ratio.Ratio)}×";
}
