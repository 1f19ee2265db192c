using System.Globalization;
using BatchSolver.Lp;

namespace BatchSolver.Testing;

/// <summary>A line of the collections' expected.tsv.</summary>
internal sealed record KnownAnswer(string File, SolveStatus Status, double? Objective, int Rows, int Columns, int Nonzeros)
{
    public const double Tolerance = 1e-6;

    /// <summary>The file without its extensions, such as <c>netlib/afiro</c>.</summary>
    public string Name => File.Split('.')[0];

    public static KnownAnswer[] ReadAll(string folder) => [.. System.IO.File.ReadLines(Path.Combine(folder, "expected.tsv")).Skip(1).Select(Parse)];

    public static double RelativeError(double objective, double expected) => Math.Abs(objective - expected) / Math.Max(1, Math.Abs(expected));

    private static KnownAnswer Parse(string line)
    {
        string[] cells = line.Split('\t');
        if (cells.Length < 6 || !SolveStatuses.TryParse(cells[1], out SolveStatus status))
            throw new FormatException($"expected.tsv: cannot read the line '{line}'");

        int Count(int cell) => int.Parse(cells[cell], CultureInfo.InvariantCulture);
        double? objective = cells[2].Length == 0 ? null : double.Parse(cells[2], CultureInfo.InvariantCulture);
        return new KnownAnswer(cells[0], status, objective, Count(3), Count(4), Count(5));
    }
}
