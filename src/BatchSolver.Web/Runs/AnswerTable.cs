using BatchSolver.Lp;

namespace BatchSolver.Web.Runs;

/// <summary>An answer's numbers for the variables or for the rows, with only the columns that it has.</summary>
/// <param name="Noun">"variable" or "row".</param>
/// <param name="Count">How many there are.</param>
/// <param name="NameOf">The name at a position.</param>
/// <param name="Columns">A heading, and a number for each position.</param>
public sealed record AnswerTable(
    string Noun, int Count, Func<int, string> NameOf, IReadOnlyList<(string Heading, ReadOnlyMemory<double> Values)> Columns)
{
    private const string Value = "Value", Ray = "Ray", Dual = "Dual", Weight = "Farkas weight";

    internal static AnswerTable? OfVariables(Answer answer, LinearProgram? problem) => Of(
        "variable",
        problem is null ? column => $"#{column + 1}" : problem.ColumnName,
        [(Value, answer.Values), ("Reduced cost", answer.ReducedCosts), (Ray, answer.UnboundedRay)],
        [("Lower", problem?.ColumnLower.ToArray()), ("Upper", problem?.ColumnUpper.ToArray())]);

    internal static AnswerTable? OfRows(Answer answer, LinearProgram? problem) => Of(
        "row",
        problem is null ? row => $"#{row + 1}" : problem.RowName,
        [("Activity", Activities(answer.Values.Span, problem)), (Dual, answer.Duals), (Weight, answer.FarkasRay)],
        [("Lower", problem?.RowLower.ToArray()), ("Upper", problem?.RowUpper.ToArray())]);

    internal List<int> Matching(string? search, bool onlyNonzero)
    {
        ReadOnlyMemory<double>[] telling =
            [.. Columns.Where(column => column.Heading is Value or Ray or Dual or Weight).Select(column => column.Values)];
        string part = search?.Trim() ?? "";
        return
        [
            .. Enumerable.Range(0, Count)
                .Where(position => !onlyNonzero || telling.Length == 0 || telling.Any(values => values.Span[position] != 0))
                .Where(position => part is "" || NameOf(position).Contains(part, StringComparison.OrdinalIgnoreCase)),
        ];
    }

    private static AnswerTable? Of(
        string noun, Func<int, string> nameOf, (string, ReadOnlyMemory<double> Values)[] answered,
        (string, ReadOnlyMemory<double> Values)[] bounds)
    {
        int count = answered.Max(column => column.Values.Length);
        return count == 0
            ? null
            : new AnswerTable(noun, count, nameOf, [.. answered.Concat(bounds).Where(column => column.Values.Length == count)]);
    }

    private static double[] Activities(ReadOnlySpan<double> values, LinearProgram? problem)
    {
        if (problem is null || values.Length != problem.ColumnCount) return [];
        var activities = new double[problem.RowCount];
        for (int column = 0; column < values.Length; column++)
        {
            ReadOnlySpan<int> rows = problem.Matrix.Rows(column);
            for (int k = 0; k < rows.Length; k++) activities[rows[k]] += problem.Matrix.Values(column)[k] * values[column];
        }

        return activities;
    }
}
