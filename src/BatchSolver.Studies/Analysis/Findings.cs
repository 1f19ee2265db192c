using BatchSolver.Lp;

namespace BatchSolver.Studies.Analysis;

/// <summary>Says in plain sentences what a study shows, and no more than its evidence bears.</summary>
internal sealed class Findings(StudyAnalysis analysis)
{
    private const int MostNamed = 4;

    private IReadOnlyList<MethodSummary> Methods => analysis.Methods;

    private int Problems => analysis.Rows.Count;

    public IEnumerable<string> All()
    {
        if (analysis.Runs == 0) return ["No run has ended yet."];
        if (Problems == 0) return [.. Disagreements(), "No problem has been run by every method yet, so there is nothing to compare."];
        return [.. Disagreements(), Solved(), .. Unconfirmed(), .. Ranking(Metric.Time), .. Ranking(Metric.Iterations), .. IterationCosts()];
    }

    private IEnumerable<string> Disagreements()
    {
        if (analysis.DisagreementCount == 0) yield break;
        string[] wrong = [.. Methods.Where(method => method.Wrong > 0).Select(method => $"{method.Method} is wrong on {Figures.Count(method.Wrong)}")];
        yield return $"Answers disagree on {Figures.Count(analysis.DisagreementCount, "problem")}"
            + (wrong.Length > 0 ? $": {Figures.List(wrong)}" : "") + ". A wrong or disputed answer never counts as solved.";
    }

    private string Solved()
    {
        string all = Problems == 1 ? "the problem" : $"all {Figures.Count(Problems)} problems";
        int[] shortOnes = [.. Enumerable.Range(0, Methods.Count).Where(k => Methods[k].Solved < Problems).OrderByDescending(k => Methods[k].Solved)];
        if (shortOnes.Length == 0) return $"{(Methods.Count == 1 ? Methods[0].Method : "Every method")} solved {all}{Agreement()}.";

        string[] full = [.. Methods.Where(method => method.Solved == Problems).Select(method => method.Method)];
        string rest = Figures.List(shortOnes.Select(k => $"{Methods[k].Method} solved {Figures.Count(Methods[k].Solved)}{Why(k)}"), 8);
        return full.Length > 0 ? $"{Figures.List(full)} solved {all}; {rest}." : $"Of {Figures.Count(Problems, "problem")}, {rest}.";
    }

    private string Agreement()
    {
        int known = analysis.Rows.Count(row => analysis.Study.KnownValues.ContainsKey(row.Problem.Label));
        if (known > 0) return $", and the answers match the {Figures.Count(known, "known value")}";
        return Methods.Count > 1 ? ", and the answers agree" : "";
    }

    private string Why(int method)
    {
        string[] reasons = [.. analysis.Rows
            .Where(row => row.Cells[method].Outcome == Outcome.Failed)
            .CountBy(row => row.Cells[method].Claim.Status)
            .OrderByDescending(status => status.Value)
            .Select(status => $"{Figures.Count(status.Value)} {status.Key.ToText()}")];
        return reasons.Length == 0 ? "" : $" ({string.Join(", ", reasons)})";
    }

    private IEnumerable<string> Unconfirmed()
    {
        string Naming(Func<MethodSummary, int> count) =>
            Figures.List(Methods.Where(method => count(method) > 0).Select(method => $"{Figures.Count(count(method))} from {method.Method}"));

        if (Naming(method => method.Unconfirmed) is { Length: > 0 } unconfirmed)
            yield return $"Some answers could not be confirmed, and do not count as solved: {unconfirmed}.";
        if (Naming(method => method.SolvedUnverified) is { Length: > 0 } borrowed)
            yield return $"Some answers came without a valid proof, and count as solved because a known value or a verified answer matches: {borrowed}.";
    }

    private IEnumerable<string> Ranking(Metric metric)
    {
        MetricAnalysis by = analysis.By(metric);
        Standing[] ranked = [.. by.Standings.Where(standing => standing.Mean is not null).OrderBy(standing => standing.Mean)];
        if (ranked.Length == 0) yield break;
        string leader = Name(ranked[0].Method), cost = metric.Format(ranked[0].Mean) + (metric.IsTime ? "" : $" {metric.Noun}");
        string mean = Problems == 1 ? cost : $"a shifted geometric mean of {cost}";
        if (ranked.Length == 1)
        {
            yield return $"{leader} took {mean}.";
            yield break;
        }

        string[] tied = [.. ranked.TakeWhile(standing => standing.Mean == ranked[0].Mean).Select(standing => Name(standing.Method))];
        string charged = Methods.Any(method => method.Solved < Problems) && Problems > 1 ? ", with failures charged" : "";
        string least = metric.IsTime ? "the least time" : $"the fewest {metric.Noun}";
        string tie = tied.Length > 1 ? $", as did {Figures.List(tied.Skip(1))}" : "";
        yield return $"{leader} took {least} ({mean}{charged}){tie}.{Margins(by, ranked)}";
        if (Reversals(by) is { } reversal) yield return reversal;
    }

    private string Margins(MetricAnalysis by, Standing[] ranked)
    {
        var rivals = ranked.Skip(1)
            .Select(rival => (Name: Name(rival.Method), Ratio: by.Ratio(rival.Method, ranked[0].Method)))
            .Where(rival => rival.Ratio is { Problems: > 0 })
            .ToLookup(rival => rival.Ratio!.Direction, rival => (rival.Name, Ratio: rival.Ratio!));
        string Took(int direction) => Figures.List(
            rivals[direction].OrderBy(rival => rival.Ratio.Ratio).Select((rival, k) => k == 0
                ? $"{rival.Name} took {Times(rival.Ratio)} as {(by.Metric.IsTime ? "long" : "many")} (95% interval {Figures.Range(rival.Ratio.Interval)})"
                : $"{rival.Name} {Times(rival.Ratio)} ({Figures.Range(rival.Ratio.Interval)})"),
            MostNamed + 2);

        string text = rivals[1].Any() ? $" Problem for problem, {Took(1)}." : "";
        if (rivals[-1].Any()) text += $" Yet on the problems that both solved, {Took(-1)}.";
        if (!rivals[0].Any()) return text;
        string unclear = Figures.List(rivals[0].Select(rival => rival.Name));
        return text + (rivals[0].All(rival => rival.Ratio.Interval is null)
            ? $" There are too few problems to tell it from {unclear}."
            : $" The study does not clearly tell it from {unclear}.");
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
            : $"The order by {by.Metric.Noun} depends on the family: {Name(wins.First)} took {Times(wins.Ratio)} the {by.Metric.Noun} of "
                + $"{Name(wins.Second)} on {wins.Family}, but {Times(loses.Ratio)} on {loses.Family}.";
    }

    private IEnumerable<string> IterationCosts()
    {
        IterationCost[] costs = [.. analysis.IterationCosts.OrderBy(cost => cost.Seconds)];
        if (costs.Length < 2) yield break;
        yield return $"An iteration cost from {Figures.Duration(costs[0].Seconds)} in {Name(costs[0].Method)} to "
            + $"{Figures.Duration(costs[^1].Seconds)} in {Name(costs[^1].Method)}, set-up included.";
    }

    private static string Times(PairedRatio ratio) => $"{Figures.Number(ratio.Ratio)}×";

    private string Name(int method) => Methods[method].Method;
}
