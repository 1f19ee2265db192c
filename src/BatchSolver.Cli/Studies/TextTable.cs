namespace BatchSolver.Cli;

/// <summary>Aligned columns of plain text, which never wrap, so that they read the same in a terminal, a log and a pipe.</summary>
/// <param name="textColumns">How many columns, from the left, hold text. The others hold figures, and align right.</param>
/// <param name="headings">The first row.</param>
internal sealed class TextTable(int textColumns, params string[] headings)
{
    private readonly List<string[]> _rows = [headings];

    public void Add(params string[] cells) => _rows.Add([.. cells.Select(Notices.Printable)]);

    public void WriteTo(TextWriter output)
    {
        int[] widths = [.. _rows[0].Select((_, column) => _rows.Max(row => row[column].Length))];
        foreach (string[] row in _rows)
        {
            output.WriteLine(
                string.Join("  ", row.Select((cell, k) => k < textColumns ? cell.PadRight(widths[k]) : cell.PadLeft(widths[k]))).TrimEnd());
        }
    }
}
