using BatchSolver.Studies.Definition.Syntax;
using Microsoft.VisualBasic.FileIO;

namespace BatchSolver.Studies.Definition.Reading;

/// <summary>Reads a table of known values, separated by tabs, commas or semicolons, whose header names its columns.</summary>
internal static class KnownValuesTable
{
    private static readonly string[] Separators = ["\t", ";", ","];
    private static readonly string[] ProblemHeadings = ["file", "problem", "name", "instance"];
    private static readonly string[] ObjectiveHeadings = ["objective", "optimum", "value"];

    public static List<Row> Read(string text, StudyLog log)
    {
        string[] lines = text.Split('\n');

        // Spreadsheets may put a title or a sep= line above the header.
        foreach ((int header, string line) in lines.Take(20).Index())
        {
            foreach (string separator in Separators)
            {
                string[] headings = Cells(line, separator) ?? [];
                int problem = Column(headings, ProblemHeadings), status = Column(headings, ["status"]);
                int objective = Column(headings, ObjectiveHeadings);
                if (problem < 0 || (status < 0 && objective < 0)) continue;

                var rows = new List<Row>();
                foreach ((int index, string row) in lines.Index().Skip(header + 1))
                {
                    if (Cells(row, separator) is not { } cells)
                        log.Add(index + 1, "a quote on this line is not closed");
                    else if (cells.Skip(headings.Length).Any(cell => cell.Length > 0) && separator == ",")
                        log.Add(index + 1, "this line has more cells than the header; write numbers with a point, and quote text that has commas");
                    else if (cells.ElementAtOrDefault(problem) is { Length: > 0 } name)
                        rows.Add(new Row(index + 1, name, cells.ElementAtOrDefault(status), cells.ElementAtOrDefault(objective)));
                }

                return rows;
            }
        }

        log.Add(1, "a table of known values needs a header with the columns file (or problem), and status or objective");
        return [];
    }

    private static int Column(string[] headings, string[] names) =>
        names.Select(name => Array.FindIndex(headings, heading => heading.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(found => found >= 0, -1);

    private static string[]? Cells(string line, string separator)
    {
        if (line.StartsWith('#')) return [];
        if (!line.Contains('"', StringComparison.Ordinal)) return line.Split(separator, StringSplitOptions.TrimEntries);
        using var parser = new TextFieldParser(new StringReader(line)) { Delimiters = [separator] };
        try
        {
            return parser.ReadFields() ?? [];
        }
        catch (MalformedLineException)
        {
            return separator == "\t" ? line.Split('\t', StringSplitOptions.TrimEntries) : null;
        }
    }

    public sealed record Row(int Line, string Problem, string? Status, string? Objective);
}
