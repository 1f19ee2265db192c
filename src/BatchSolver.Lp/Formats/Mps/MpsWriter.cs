using System.Globalization;

namespace BatchSolver.Lp.Formats;

/// <summary>Writes free MPS with every digit of each number. Short names and numbers also fall in the fixed layout's columns.</summary>
internal sealed class MpsWriter(LinearProgram problem, WrittenNames names, TextWriter text)
{
    private const int NameWidth = 8;

    public void Write(WriteOptions options)
    {
        bool negates = options.Portable && problem.Sense == ObjectiveSense.Maximize;
        if (negates)
        {
            options.OnWarning?.Invoke("the objective is negated and minimised, so its optimum changes sign");
            text.WriteLine("* The objective is negated: the problem maximises.");
        }

        text.WriteLine($"NAME          {names.Title}".TrimEnd());
        if (problem.Sense == ObjectiveSense.Maximize && !negates) text.WriteLine("OBJSENSE\n    MAX");
        WriteRows();
        WriteColumns(negates ? -1 : 1);
        WriteSides();
        WriteBounds();
        text.WriteLine("ENDATA");
    }

    private void WriteRows()
    {
        text.WriteLine($"ROWS\n N  {names.Objective}");
        for (int i = 0; i < problem.RowCount; i++) text.WriteLine($" {Type(i)}  {names.Rows[i]}");
    }

    // Readers drop further N rows, so a free row is one whose bound is infinite.
    private char Type(int row) => problem.RowLower[row] == problem.RowUpper[row] ? 'E' : double.IsFinite(problem.RowLower[row]) ? 'G' : 'L';

    private void WriteColumns(int sign)
    {
        text.WriteLine("COLUMNS");
        for (int j = 0; j < problem.ColumnCount; j++)
        {
            ReadOnlySpan<int> rows = problem.Matrix.Rows(j);
            if (problem.Objective[j] != 0 || rows.IsEmpty) Record("  ", names.Columns[j], names.Objective, sign * problem.Objective[j]);
            for (int k = 0; k < rows.Length; k++) Record("  ", names.Columns[j], names.Rows[rows[k]], problem.Matrix.Values(j)[k]);
        }

        if (problem.ObjectiveConstant != 0) Record("  ", StandIns.Constant, names.Objective, sign * problem.ObjectiveConstant);
    }

    private void WriteSides()
    {
        text.WriteLine("RHS");
        for (int i = 0; i < problem.RowCount; i++)
        {
            double side = Type(i) == 'L' ? Math.Min(problem.RowUpper[i], CheckedDraft.UsualInfinity) : problem.RowLower[i];
            if (side != 0) Record("  ", "RHS", names.Rows[i], side);
        }

        int[] ranged = [.. Enumerable.Range(0, problem.RowCount).Where(i => Type(i) == 'G' && double.IsFinite(problem.RowUpper[i]))];
        if (ranged.Length > 0) text.WriteLine("RANGES");
        foreach (int i in ranged) Record("  ", "RNG", names.Rows[i], ExactDecimal.Distance(problem.RowLower[i], problem.RowUpper[i]));
    }

    private void WriteBounds()
    {
        text.WriteLine("BOUNDS");
        for (int j = 0; j < problem.ColumnCount; j++) WriteBounds(names.Columns[j], problem.ColumnLower[j], problem.ColumnUpper[j]);
        if (problem.ObjectiveConstant != 0) WriteBounds(StandIns.Constant, 1, 1);
    }

    private void WriteBounds(string name, double lower, double upper)
    {
        if (lower == upper)
        {
            Record("FX", "BND", name, lower);
            return;
        }

        if (double.IsInfinity(lower)) Record(double.IsInfinity(upper) ? "FR" : "MI", "BND", name, "");
        else if (lower != 0 || upper < 0) Record("LO", "BND", name, lower);
        if (double.IsFinite(upper)) Record("UP", "BND", name, upper);
    }

    private void Record(string type, string first, string second, double value)
    {
        Span<char> digits = stackalloc char[NumberText.LongestDouble];
        (value + 0.0).TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        Record(type, first, second, digits[..length]);
    }

    private void Record(string type, string first, string second, ReadOnlySpan<char> value)
    {
        text.Write(' ');
        text.Write(type);
        text.Write(' ');
        WritePadded(first);
        if (value.IsEmpty) text.Write(second);
        else WritePadded(second);
        text.WriteLine(value);
    }

    private void WritePadded(string name)
    {
        text.Write(name);
        text.Write("          ".AsSpan(Math.Min(name.Length, NameWidth)));
    }
}
