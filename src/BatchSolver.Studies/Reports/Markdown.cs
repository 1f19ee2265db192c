using System.Text.RegularExpressions;
using BatchSolver.Studies.Charts;

namespace BatchSolver.Studies.Reports;

/// <summary>Blocks as GitHub's Markdown, without the charts.</summary>
internal static partial class Markdown
{
    public static string Of(Block block, int level = 1) => block switch
    {
        Section section when IsOnlyCharts(section) => "",
        Section section => $"{new string('#', level)} {Text(section.Title)}\n\n{Of(section.Blocks, level + 1)}",
        Tabs tabs => Of(tabs.Sections, level),
        Paragraph paragraph => $"{Text(paragraph.Text)}\n\n",
        Notes notes => string.Concat(notes.Items.Select(item => $"- {(notes.Warns ? "**Warning:** " : "")}{Text(item)}\n")) + "\n",
        Table table => $"**{Text(table.Title.Trim())}**\n\n{Grid(table)}\n{(table.Caption.Length > 0 ? Text(table.Caption) + "\n\n" : "")}",
        _ => "",
    };

    /// <summary>Whether nothing but the words about them would be left of a section without its charts.</summary>
    public static bool IsOnlyCharts(Section section) => section.Blocks.All(block => block is Chart or Paragraph);

    public static string Grid(Table table) =>
        Line(table.Columns.Select(column => Text(column.Heading)))
        + Line(table.Columns.Select(column => column.Kind == ColumnKind.Number ? "---:" : "---"))
        + string.Concat(table.Rows.Select(row => Line(row.Select(cell => cell.Strong ? $"**{Text(cell.Text)}**" : Text(cell.Text)))));

    private static string Of(IEnumerable<Block> blocks, int level) => string.Concat(blocks.Select(block => Of(block, level)));

    private static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";

    /// <summary>Angle brackets become entities, since not every renderer honours a backslash before them.</summary>
    private static string Text(string text) => Markup().Replace(PlainText.OneLine(text), match => match.Value switch
    {
        "<" => "&lt;",
        ">" => "&gt;",
        "&" => "&amp;",
        _ => "\\" + match.Value,
    });

    [GeneratedRegex(@"[\\`*_\[\]<>&|~$#]|:(?=//)|(?<=www)\.|^[-+](?= )")]
    private static partial Regex Markup();
}
