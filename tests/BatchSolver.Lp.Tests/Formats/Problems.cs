using System.Globalization;
using System.Text;

namespace BatchSolver.Lp.Tests.Formats;

/// <summary>Reads test problems, and spells them out in a notation that owes nothing to the writers.</summary>
internal static class Problems
{
    /// <summary>As in <c>max 3x 5y +7; wood: 1x 2y ..8; y: 1..4</c>. The default bounds of a variable are left out.</summary>
    public static string Spell(LinearProgram problem)
    {
        IEnumerable<int> columns = Enumerable.Range(0, problem.ColumnCount);
        SparseMatrix byRows = problem.Matrix.Transpose();
        string objective = string.Concat(columns.Select(j => $" {Number(problem.Objective[j])}{problem.ColumnName(j)}"));
        string constant = problem.ObjectiveConstant == 0
            ? ""
            : $" {(problem.ObjectiveConstant > 0 ? "+" : "")}{Number(problem.ObjectiveConstant)}";
        IEnumerable<string> rows = Enumerable.Range(0, problem.RowCount).Select(i =>
            $"{problem.RowName(i)}:{string.Concat(byRows.Rows(i).ToArray().Select((j, k) => $" {Number(byRows.Values(i)[k])}{problem.ColumnName(j)}"))}"
            + $" {Range(problem.RowLower[i], problem.RowUpper[i])}");
        IEnumerable<string> bounds = columns.Where(j => problem.ColumnLower[j] != 0 || double.IsFinite(problem.ColumnUpper[j]))
            .Select(j => $"{problem.ColumnName(j)}: {Range(problem.ColumnLower[j], problem.ColumnUpper[j])}");
        return string.Join(
            "; ", [$"{(problem.Sense == ObjectiveSense.Maximize ? "max" : "min")}{objective}{constant}", .. rows, .. bounds]);
    }

    /// <summary>Reads text in which a bar ends a line, and checks the problem and its warning, or that there is none.</summary>
    public static void AssertReads(string text, string expected, string? warning = null, bool relax = false)
    {
        var warnings = new List<string>();
        Assert.Equal(expected, Spell(
            ProblemFile.ReadText(text.Replace('|', '\n'), "f", new ReadOptions { Relax = relax, OnWarning = warnings.Add })));
        if (warning is null) Assert.Empty(warnings);
        else Assert.Contains(warnings, given => given.Contains(warning, StringComparison.Ordinal));
    }

    public static void AssertRefuses(string text, int line, string cause, bool relax = false)
    {
        ProblemFormatException refusal = Assert.Throws<ProblemFormatException>(
            () => ProblemFile.ReadText(text.Replace('|', '\n'), "f", new ReadOptions { Relax = relax }));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.StartsWith(line == 0 ? "f: " : $"f: line {line}: ", refusal.Message, StringComparison.Ordinal);
    }

    public static byte[] Write(LinearProgram problem, ProblemFormat format, WriteOptions? options = null)
    {
        using var bytes = new MemoryStream();
        ProblemFile.WriteStream(problem, bytes, format, options);
        return bytes.ToArray();
    }

    public static string WriteText(LinearProgram problem, ProblemFormat format, WriteOptions? options = null) =>
        Encoding.UTF8.GetString(Write(problem, format, options));

    private static string Range(double lower, double upper) =>
        lower == upper
            ? $"={Number(lower)}"
            : $"{(double.IsFinite(lower) ? Number(lower) : "")}..{(double.IsFinite(upper) ? Number(upper) : "")}";

    private static string Number(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);
}
