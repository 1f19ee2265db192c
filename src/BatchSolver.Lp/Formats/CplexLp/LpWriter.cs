using System.Globalization;

namespace BatchSolver.Lp.Formats;

/// <summary>Writes the part of the CPLEX LP format that all solvers read alike. Only keywords begin a line, so any name is safe.</summary>
internal sealed class LpWriter(LinearProgram problem, WrittenNames names, TextWriter text)
{
    private const int WrapAfter = 80;

    private int _width;

    // An empty sum must still name a variable.
    private bool HasConstant => problem.ObjectiveConstant != 0 || problem.ColumnCount == 0;

    private string AnyVariable => problem.ColumnCount > 0 ? names.Columns[0] : StandIns.Constant;

    public void Write()
    {
        if (names.Title.Length > 0) text.WriteLine($"\\Problem name: {names.Title}");
        text.WriteLine(problem.Sense == ObjectiveSense.Maximize ? "Maximize" : "Minimize");

        // Variables are numbered as they appear, so the objective names them all.
        Label(names.Objective);
        for (int j = 0; j < problem.ColumnCount; j++) Term(problem.Objective[j], names.Columns[j]);
        if (HasConstant) Term(problem.ObjectiveConstant, StandIns.Constant);

        text.WriteLine("\nSubject To");
        SparseMatrix byRows = problem.Matrix.Transpose();
        for (int i = 0; i < problem.RowCount; i++) WriteRow(i, byRows.Rows(i), byRows.Values(i));
        if (problem.RowCount == 0) text.WriteLine($" {StandIns.NoRows}: 0 {AnyVariable} >= 0");

        text.WriteLine("Bounds");
        for (int j = 0; j < problem.ColumnCount; j++) WriteBounds(names.Columns[j], problem.ColumnLower[j], problem.ColumnUpper[j]);
        foreach (int i in Enumerable.Range(0, problem.RowCount).Where(NeedsStandIn))
            WriteBounds(StandIns.Range(i), problem.RowLower[i], problem.RowUpper[i]);
        if (HasConstant) WriteBounds(StandIns.Constant, 1, 1);
        text.WriteLine("End");
    }

    private bool NeedsStandIn(int row) =>
        problem.RowLower[row] != problem.RowUpper[row] && double.IsFinite(problem.RowLower[row]) == double.IsFinite(problem.RowUpper[row]);

    private void WriteRow(int row, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        (double lower, double upper) = (problem.RowLower[row], problem.RowUpper[row]);
        Label(names.Rows[row]);
        for (int k = 0; k < columns.Length; k++) Term(values[k], names.Columns[columns[k]]);
        if (columns.IsEmpty) Term(0, AnyVariable);
        if (NeedsStandIn(row)) Term(-1, StandIns.Range(row));
        text.WriteLine(
            NeedsStandIn(row) ? " = 0"
            : lower == upper ? $" = {Number(lower)}"
            : double.IsFinite(lower) ? $" >= {Number(lower)}"
            : $" <= {Number(upper)}");
    }

    private void WriteBounds(string name, double lower, double upper)
    {
        if (lower == upper) text.WriteLine($" {name} = {Number(lower)}");
        else if (double.IsFinite(upper))
            text.WriteLine($" {(double.IsFinite(lower) ? Number(lower) : "-inf")} <= {name} <= {Number(upper)}");
        else if (double.IsInfinity(lower)) text.WriteLine($" {name} free");
        else if (lower != 0) text.WriteLine($" {name} >= {Number(lower)}");
    }

    private void Label(string name)
    {
        text.Write($" {name}:");
        _width = Math.Min(name.Length, WrapAfter);
    }

    private void Term(double coefficient, string name)
    {
        if (_width > WrapAfter)
        {
            text.Write("\n  ");
            _width = 0;
        }

        Span<char> digits = stackalloc char[NumberText.LongestDouble];
        int length = 0;
        if (Math.Abs(coefficient) != 1) digits.TryWrite(CultureInfo.InvariantCulture, $"{Math.Abs(coefficient)} ", out length);
        text.Write(coefficient < 0 ? " - " : " + ");
        text.Write(digits[..length]);
        text.Write(name);
        _width += 3 + length + name.Length;
    }

    private static string Number(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);
}
