using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BatchSolver.Studies.Charts;

namespace BatchSolver.Studies.Reports;

/// <summary>
/// Blocks as fragments of HTML, with no inline script or style. A page that shows them loads <see cref="ReportAssets"/>.
/// </summary>
public static partial class Html
{
    private const int LongestUnbroken = 28;

    /// <param name="block">Null gives nothing.</param>
    /// <param name="level">The level of its outermost heading.</param>
    public static string Of(Block? block, int level = 2) => block switch
    {
        null => "",
        Section section =>
            $"<section class=\"bs-section\">\n<h{level}>{Text(section.Title)}</h{level}>\n{Of(section.Blocks, level + 1)}</section>\n",
        Tabs tabs => $"<div class=\"bs-tabs\">\n{Of(tabs.Sections, level)}</div>\n",
        Paragraph paragraph => $"<p>{Text(paragraph.Text)}</p>\n",
        Notes notes =>
            $"<ul class=\"bs-notes{(notes.Warns ? " bs-warns" : "")}\">\n{string.Concat(notes.Items.Select(Item))}</ul>\n",
        Table table => OfTable(table),
        Chart chart => OfChart(chart),
        _ => throw new ArgumentException($"No HTML for a {block.GetType().Name}.", nameof(block)),
    };

    /// <summary>A method's name after a dot of its colour.</summary>
    public static string Method(string name, int place) => name.Length > LongestUnbroken
        ? $"<span class=\"bs-method bs-long bs-colour-{place % SeriesStyle.ColourCount}\">{Breakable(name)}</span>"
        : $"<span class=\"bs-method bs-colour-{place % SeriesStyle.ColourCount}\">{Text(name)}</span>";

    internal static string Text(string text) => WebUtility.HtmlEncode(PlainText.OneLine(text));

    private static string Of(IEnumerable<Block> blocks, int level) => string.Concat(blocks.Select(block => Of(block, level)));

    private static string OfTable(Table table)
    {
        string title = Text(table.Title);
        var html = new StringBuilder();
        html.AppendJoin("", "<details class=\"bs-table\" id=\"", Text(table.Id), table.Folded ? "\">" : "\" open>");
        html.AppendJoin("", "<summary>", title, "</summary>\n");
        html.AppendJoin("", "<div class=\"bs-scroll\" tabindex=\"0\"><table aria-label=\"", title, "\">\n<thead><tr>");
        foreach (TableColumn column in table.Columns)
            html.AppendJoin("", "<th scope=\"col\"", ClassOf(column), ">", Breakable(column.Heading), "</th>");
        html.Append("</tr></thead>\n<tbody>\n");
        foreach (IReadOnlyList<TableCell> row in table.Rows)
            html.Append("<tr>").AppendJoin("", row.Zip(table.Columns, OfCell)).Append("</tr>\n");
        return html.Append("</tbody></table></div>\n").Append(Caption(table.Caption)).Append("</details>\n").ToString();
    }

    /// <summary>A method with options is a long word, and would stretch its column.</summary>
    private static string Breakable(string name) => BeforeOption().Replace(Text(name), "$0<wbr>");

    [GeneratedRegex(@"[:,](?=\p{L})")]
    private static partial Regex BeforeOption();

    private static string ClassOf(TableColumn column) => column.Kind switch
    {
        ColumnKind.Name => " class=\"bs-name\"",
        ColumnKind.Prose => " class=\"bs-prose\"",
        _ => "",
    };

    private static string OfCell(TableCell cell, TableColumn column) => $"<td{ClassOf(column)}>{Content(cell)}</td>";

    private static string Content(TableCell cell) =>
        cell.Method is { } place ? Method(cell.Text, place) : cell.Strong ? $"<strong>{Text(cell.Text)}</strong>" : Text(cell.Text);

    private static string OfChart(Chart chart)
    {
        JsonObject figure = PlotlyFigure.Of(chart);
        figure["csv"] = ChartData.Csv(chart);

        // The default JSON encoder escapes every <, so no name can close the script element.
        return $"""
            <figure class="bs-chart" id="{Text(chart.Id)}">
            <figcaption><span class="bs-title">{Text(chart.Title)}</span><span class="bs-downloads">
            <button type="button" data-download="svg" aria-label="Download {Text(chart.Title)} as SVG">SVG</button>
            <button type="button" data-download="csv" aria-label="Download the data of {Text(chart.Title)} as CSV">CSV</button></span></figcaption>
            <div class="bs-plot" role="img" aria-label="{Text(chart.Title)}"></div>
            <script type="application/json">{figure.ToJsonString()}</script>
            {Caption(chart.Caption)}</figure>

            """;
    }

    private static string Item(string text) => $"<li>{Text(text)}</li>\n";

    private static string Caption(string caption) => caption.Length == 0 ? "" : $"<p class=\"bs-caption\">{Text(caption)}</p>\n";
}
