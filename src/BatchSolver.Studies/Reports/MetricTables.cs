using BatchSolver.Lp;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Analysis.Statistics;
using static BatchSolver.Studies.Reports.StudyTables;

namespace BatchSolver.Studies.Reports;

/// <summary>The tables of a study by one metric. Each is null where it would be empty.</summary>
public sealed class MetricTables(StudyAnalysis analysis, Metric metric)
{
    private const int MostSizes = 300;
    private const string AToB = "A\u00a0:\u00a0B";

    private readonly MetricAnalysis _by = analysis.By(metric);

    public Table? Standings()
    {
        IReadOnlyList<Standing> all = _by.Standings;
        double? best = all.Min(standing => standing.Mean);
        if (best is null) return null;
        TableCell[] means = Lowest([.. all.Select(standing => standing.Mean)], metric.Format);
        TableCell[] common = Lowest([.. all.Select(standing => standing.CommonMean)], metric.Format);
        bool charged = _by.CommonProblems < analysis.Rows.Count;
        T[] IfCharged<T>(T item) => charged ? [item] : [];
        TableColumn commonHeading = $"Mean on the {Figures.Count(_by.CommonProblems)} that all solved";
        string shift = metric.IsTime ? metric.Format(metric.Shift) : Figures.Count((long)metric.Shift);
        string charge = metric.Format(_by.Charge) + (_by.Limit is null ? ", the most that any run spent" : ", the limit");
        return new Table(
            $"means-{metric}",
            $"Shifted geometric means: {metric.Noun}",
            [MethodColumn, "Solved", "Mean", "Relative", .. IfCharged(commonHeading), "Best on"],
            [.. all.Select((standing, k) => Row(
            [
                Method(standing.Method), Figures.Count(analysis.Methods[standing.Method].Solved), means[k], Figures.Number(standing.Mean / best),
                .. IfCharged(common[k]), Figures.Count(standing.Best),
            ]))])
        {
            Caption = $"The shift is {shift}." + (charged ? $" A problem that was not solved is charged {charge}." : "")
                + " “Best on” counts problems, and a tie counts for each method.",
        };
    }

    public Table? Pairs() => NonEmpty(new Table(
        $"pairs-{metric}",
        $"Pairs of methods: {metric.Noun}",
        [new("A", ColumnKind.Name), new("B", ColumnKind.Name), .. RatioColumns(_by.Pairs)],
        [.. _by.Pairs.Select(pair => Row([Method(pair.First), Method(pair.Second), .. RatioCells(pair.Ratio, _by.Pairs)]))])
    {
        Caption = RatioCaption,
        Folded = _by.Pairs.Count > 15,
    });

    public Table? FamilyPairs() => NonEmpty(new Table(
        $"families-{metric}",
        $"Each family against {analysis.Names[_by.Baseline]}: {metric.Noun}",
        [new("Family", ColumnKind.Name), new("A", ColumnKind.Name), .. RatioColumns(_by.FamilyPairs)],
        [.. _by.FamilyPairs.Select(pair => Row([pair.Family!, Method(pair.First), .. RatioCells(pair.Ratio, _by.FamilyPairs)]))])
    {
        Caption = $"B is {analysis.Names[_by.Baseline]}. {RatioCaption}",
        Folded = true,
    });

    public Table? Exponents() => NonEmpty(new Table(
        $"exponents-{metric}",
        $"Growth exponents: {metric.Noun}",
        [new("Family", ColumnKind.Name), MethodColumn, new("Size", ColumnKind.Prose), "Problems", "Exponent", "95% interval", "R²"],
        [..
            from growth in _by.Growths
            from method in growth.Methods
            where method.Fit is not null
            from term in growth.Dimensions.Zip(method.Fit!.Exponents, (size, power) => (size.Name, power.Value, power.Interval))
            select Row(
                growth.Family,
                Method(method.Method),
                term.Name,
                Figures.Count(method.Problems),
                Figures.Hundredths(term.Value),
                $"{Figures.Hundredths(term.Interval.Low)} to {Figures.Hundredths(term.Interval.High)}",
                Figures.Hundredths(method.Fit!.Explained))])
    {
        Caption = "Cost grows about as size to this power, by least squares on logarithms. It describes the sizes tried and no others; "
            + "a curve that bends upward is no power law.",
        Folded = _by.Growths.Count * _by.Methods.Length > 12,
    });

    public Table? Sizes()
    {
        ProblemGroup[] sizes = [.. ProblemGroup.Sizes(analysis.Rows).Take(MostSizes + 1)];
        return NonEmpty(new Table(
            $"problems-{metric}",
            $"Each problem or size: {metric.Noun}",
            [new("Problem", ColumnKind.Name), .. _by.Methods.Select(method => new TableColumn(analysis.Names[method]))],
            [.. sizes.Take(MostSizes).Select(size => Row([size.Name, .. SizeCells(size)]))])
        {
            Caption = "A generated size (variables × constraints) shows the geometric mean of its solved seeds, and how many they are if not all."
                + (sizes.Length > MostSizes ? $" These are the first {MostSizes}; the runs export has all." : ""),
            Folded = sizes.Length > 12,
        });
    }

    private static string RatioCaption =>
        "The geometric mean of A over B on the problems that both solved; below 1, A is cheaper. p is from the signed-rank test, with Holm's "
        + "correction for this table. A ratio is bold where p is below 0.05 and the interval leaves out 1.";

    private static bool LeavesOut(IEnumerable<MethodPair> pairs) => pairs.Any(pair => pair.Ratio.OnlyFirst + pair.Ratio.OnlySecond > 0);

    private static IEnumerable<TableColumn> RatioColumns(IEnumerable<MethodPair> pairs) =>
    [
        "Problems", "A / B", "95% interval", $"Cheaper {AToB}", "p", .. LeavesOut(pairs) ? new TableColumn[] { $"Solved alone {AToB}" } : [],
    ];

    private static IEnumerable<TableCell> RatioCells(PairedRatio ratio, IEnumerable<MethodPair> pairs) =>
    [
        Figures.Count(ratio.Problems), new(Figures.Number(ratio.Ratio), Strong: ratio.Direction != 0), Figures.Range(ratio.Interval),
        Score(ratio.Lower, ratio.Higher), Figures.Probability(ratio.P),
        .. LeavesOut(pairs) ? new[] { Score(ratio.OnlyFirst, ratio.OnlySecond) } : [],
    ];

    private static TableCell Score(int first, int second) => $"{Figures.Count(first)} : {Figures.Count(second)}";

    private IEnumerable<TableCell> SizeCells(ProblemGroup size)
    {
        double[][] costs = [.. _by.Methods.Select(method =>
            size.Rows.Where(row => row.Cells[method].IsSolved).Select(row => row.Cells[method].Cost(metric)).ToArray())];
        double? Mean(double[] solved) => solved.All(cost => cost == 0) ? 0 : Means.Geometric(solved.Select(metric.Positive));
        TableCell[] whole = Lowest([.. costs.Select(solved => solved.Length == size.Rows.Count ? Mean(solved) : null)], metric.Format);
        return costs.Select((solved, k) =>
            solved.Length == size.Rows.Count ? whole[k]
            : solved.Length > 0 ? $"{metric.Format(Mean(solved))} ({solved.Length} of {size.Rows.Count})"
            : Why(size.Rows.Select(row => row.Cells[_by.Methods[k]])));
    }

    private static string Why(IEnumerable<Cell> cells) =>
        cells.Select(cell => cell.Outcome == Outcome.Failed ? cell.Claim.Status.ToText() : cell.Outcome.ToString().ToLowerInvariant())
            .Distinct().ToList() is [var only] ? only : "none solved";

    private TableCell Method(int method) => MethodCell(analysis, method);
}
