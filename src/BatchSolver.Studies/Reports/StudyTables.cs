using BatchSolver.Lp;
using BatchSolver.Studies.Analysis;

namespace BatchSolver.Studies.Reports;

/// <summary>The tables of a study that depend on no metric. Each is null where it would be empty.</summary>
public sealed class StudyTables(StudyAnalysis analysis)
{
    private const int MostMessageLength = 300, MostFailuresPerMethod = 6;

    private static readonly (string Heading, Func<MethodSummary, int> Of)[] Counts =
        [("Wrong", method => method.Wrong), ("Unconfirmed", method => method.Unconfirmed), ("No answer", method => method.Failed)];

    private static readonly (string Heading, Func<MethodSummary, double?> Of, Func<double?, string> Format)[] Costs =
    [
        ("Time", method => method.Seconds, Figures.Duration),
        ("CPU time", method => method.CpuSeconds, Figures.Duration),
        ("Iterations", method => method.Iterations, Metric.Iterations.Format),
        ("Updates", method => method.Updates, Metric.Updates.Format),
        ("Time per iteration", method => method.SecondsPerIteration, Figures.Duration),
    ];

    internal static TableColumn MethodColumn { get; } = new("Method", ColumnKind.Name);

    public Table? Disagreements() => NonEmpty(new Table(
        "disagreements",
        "Problems on which answers disagree",
        [Prose("Problem"), Prose("Taken as right"), Prose("Answers")],
        [.. analysis.Disagreements.Select(entry => Row(entry.Problem, entry.Expected, string.Join("; ", entry.Answers)))])
    {
        Caption = "Objectives disagree when they are more than 1e-6 from a known value or 2e-6 from each other, "
            + "relative to the larger of 1 and their size."
            + (analysis.DisagreementCount > analysis.Disagreements.Count
                ? $" These are the first {analysis.Disagreements.Count} of {Figures.Count(analysis.DisagreementCount)}."
                : ""),
    });

    public Table? Summary()
    {
        if (analysis.Problems == 0) return null;
        List<(TableColumn Heading, TableCell[] Cells)> columns = [.. SummaryColumns()];
        bool repeated = analysis.Methods.Any(method => method.Spread is not null);
        return new Table(
            "summary",
            "Summary",
            [.. columns.Select(column => column.Heading)],
            [.. analysis.Methods.Select((_, k) => Row([.. columns.Select(column => column.Cells[k])]))])
        {
            Caption = $"{StudyAnalysis.SummaryCaption} The lowest is bold."
                + (repeated ? " Spread is the typical range of the repeats' times, as a share of their median." : ""),
        };
    }

    public Table? Failures() => NonEmpty(new Table(
        "failures",
        "Runs that gave no answer",
        [MethodColumn, new("Status", ColumnKind.Name), "Runs", Prose("First on"), Prose("Message")],
        [.. analysis.Tallies.SelectMany((tally, method) => tally.Failures.Take(MostFailuresPerMethod).Select(kind => Row(
            MethodCell(analysis, method),
            kind.Example.Status.ToText(),
            Figures.Count(kind.Runs),
            kind.Example.Problem.Label,
            Shorten(kind.Example.Message ?? Figures.None))))])
    {
        Caption = analysis.Tallies.Any(tally => tally.Failures.Count() > MostFailuresPerMethod) ? "Only the commonest kinds are listed." : "",
    });

    public Table? CostPerIteration() => NonEmpty(new Table(
        "iteration-cost-table",
        "Time per iteration, and its shares",
        [MethodColumn, "Problems", "Time per iteration", .. IterationCost.Parts.Select(part => new TableColumn(part))],
        [.. analysis.IterationCosts.Select(cost => Row(
        [
            MethodCell(analysis, cost.Method), Figures.Count(cost.Problems), Figures.Duration(cost.Seconds),
            .. IterationCost.Parts.Select((_, part) => (TableCell)Figures.Percent(cost.Shares?[part])),
        ]))])
    {
        Caption = "Measured on the problems where every method made an iteration, if there are any. Only a traced run has shares.",
    });

    public Table? Machines() => NonEmpty(new Table(
        "machines",
        "Where the runs were solved",
        [Prose("Machines"), Prose("Processor"), Prose("Runtime"), new("Version", ColumnKind.Name), "Slots", "Cores", "Runs"],
        [.. analysis.Environments.All.Select(entry => Row(
            Figures.List(entry.Machines, 4),
            entry.Setup.Processor,
            entry.Setup.Runtime,
            entry.Setup.Version,
            Figures.Count(entry.Setup.Slots),
            Figures.Count(entry.Setup.Cores),
            Figures.Count(entry.Runs)))])
    {
        Caption = "Solver versions: " + string.Join("; ", analysis.Study.Methods
            .Zip(analysis.Tallies, (method, tally) => (Solver: method.Split(':')[0], Versions: Figures.List(tally.Versions)))
            .GroupBy(method => method.Versions, method => method.Solver)
            .Select(same => $"{Figures.List(same.Distinct(), int.MaxValue)}, {(same.Key.Length > 0 ? same.Key : "unknown")}")) + ".",
    });

    internal static IReadOnlyList<TableCell> Row(params TableCell[] cells) => cells;

    internal static Table? NonEmpty(Table table) => table.Rows.Count == 0 ? null : table;

    internal static TableCell MethodCell(StudyAnalysis analysis, int method) => new(analysis.Names[method], Method: method);

    /// <summary>The figures, with the lowest strong, and any that reads the same as the lowest.</summary>
    internal static TableCell[] Lowest(double?[] values, Func<double?, string> format)
    {
        string? lowest = values.Count(value => value is not null) > 1 ? format(values.Min()) : null;
        return [.. values.Select(format).Select(text => new TableCell(text, Strong: text == lowest))];
    }

    private static TableColumn Prose(string heading) => new(heading, ColumnKind.Prose);

    private static string Shorten(string message) => message.Length > MostMessageLength ? message[..MostMessageLength] + "…" : message;

    /// <summary>A column that would say nothing is left out.</summary>
    private IEnumerable<(TableColumn, TableCell[])> SummaryColumns()
    {
        IReadOnlyList<MethodSummary> methods = analysis.Methods;
        TableCell[] Cells(Func<MethodSummary, string> text) => [.. methods.Select(method => new TableCell(text(method)))];

        yield return (MethodColumn, [.. methods.Select((_, k) => MethodCell(analysis, k))]);
        yield return ($"Solved of {Figures.Count(analysis.Problems)}", Cells(method => Figures.Count(method.Solved)));
        foreach ((string heading, var count) in Counts.Where(column => methods.Any(method => column.Of(method) > 0)))
            yield return (heading, Cells(method => Figures.Count(count(method))));
        foreach ((string heading, var cost, var format) in Costs.Where(column => methods.Any(method => column.Of(method) is not null)))
            yield return (heading, Lowest([.. methods.Select(cost)], format));
        if (methods.Any(method => method.Spread is not null)) yield return ("Spread", Cells(method => Figures.Percent(method.Spread)));
    }
}
