using BatchSolver.Lp;
using BatchSolver.Studies.Analysis;

namespace BatchSolver.Studies.Reports;

/// <summary>The tables of a study that depend on no metric. Each is null where it would be empty.</summary>
public sealed class StudyTables(StudyAnalysis analysis)
{
    private const int MostMessageLength = 300, MostFailuresPerMethod = 6;

    internal static TableColumn MethodColumn { get; } = new("Method", ColumnKind.Name);

    public Table? Disagreements() => NonEmpty(new Table(
        "disagreements",
        "Problems on which answers disagree",
        [new("Problem", ColumnKind.Prose), new("Taken as right", ColumnKind.Prose), new("Answers", ColumnKind.Prose)],
        [.. analysis.Disagreements.Select(entry => Row(entry.Problem, entry.Expected, string.Join("; ", entry.Answers)))])
    {
        Caption = "Objectives disagree when they are more than 1e-6 from a known value or 2e-6 from each other, relative to the larger of 1 and their size."
            + (analysis.DisagreementCount > analysis.Disagreements.Count
                ? $" These are the first {analysis.Disagreements.Count} of {Figures.Count(analysis.DisagreementCount)}."
                : ""),
    });

    public Table? Summary()
    {
        IReadOnlyList<MethodSummary> methods = analysis.Methods;
        (TableColumn, TableCell[])? Counts(string heading, Func<MethodSummary, int> count) =>
            methods.Any(method => count(method) > 0) ? (heading, [.. methods.Select(method => (TableCell)Figures.Count(count(method)))]) : null;
        (TableColumn, TableCell[])? Costs(string heading, Func<MethodSummary, double?> cost, Func<double?, string> format) =>
            methods.Any(method => cost(method) is not null) ? (heading, Lowest([.. methods.Select(cost)], format)) : null;

        (TableColumn Column, TableCell[] Cells)?[] wanted =
        [
            (MethodColumn, [.. methods.Select((_, k) => MethodCell(analysis, k))]),
            ($"Solved of {Figures.Count(analysis.Rows.Count)}", [.. methods.Select(method => (TableCell)Figures.Count(method.Solved))]),
            Counts("Wrong", method => method.Wrong),
            Counts("Unconfirmed", method => method.Unconfirmed),
            Counts("No answer", method => method.Failed),
            Costs("Time", method => method.Seconds, Figures.Duration),
            Costs("CPU time", method => method.CpuSeconds, Figures.Duration),
            Costs("Iterations", method => method.Iterations, Figures.Number),
            Costs("Updates", method => method.Updates, Figures.Number),
            Costs("Time per iteration", method => method.SecondsPerIteration, Figures.Duration),
            methods.Any(method => method.Spread is not null) ? ("Spread", [.. methods.Select(method => (TableCell)Figures.Percent(method.Spread))]) : null,
        ];
        var columns = wanted.Where(column => column is not null).Select(column => column!.Value).ToList();
        string spread = methods.Any(method => method.Spread is not null) ? " Spread is the typical range of the repeats' times, as a share of their median." : "";
        return analysis.Rows.Count == 0
            ? null
            : new Table("summary", "Summary", [.. columns.Select(column => column.Column)], [.. methods.Select((_, k) => Row([.. columns.Select(column => column.Cells[k])]))])
            {
                Caption = $"{StudyAnalysis.SummaryCaption} The lowest is bold.{spread}",
            };
    }

    public Table? Failures() => NonEmpty(new Table(
        "failures",
        "Runs that gave no answer",
        [MethodColumn, new("Status", ColumnKind.Name), "Runs", new("First on", ColumnKind.Prose), new("Message", ColumnKind.Prose)],
        [.. analysis.Tallies.SelectMany((tally, method) => tally.Failures.Take(MostFailuresPerMethod).Select(kind => Row(
            MethodCell(analysis, method), kind.Example.Status.ToText(), Figures.Count(kind.Runs), kind.Example.Problem.Label, Shorten(kind.Example.Message))))])
    {
        Caption = analysis.Tallies.Any(tally => tally.Failures.Count() > MostFailuresPerMethod) ? "Only each method's commonest kinds are listed." : "",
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
        [new("Machines", ColumnKind.Prose), new("Processor", ColumnKind.Prose), new("Runtime", ColumnKind.Prose), new("Version", ColumnKind.Name), "Slots", "Cores", "Runs"],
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

    private static string Shorten(string? message) => message?.Length > MostMessageLength ? message[..MostMessageLength] + "…" : message ?? Figures.None;
}
