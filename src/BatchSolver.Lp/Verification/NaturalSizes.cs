namespace BatchSolver.Lp;

/// <summary>
/// The sizes that a problem's own data suggests for its values and multipliers. They follow the units in which rows and
/// variables are written, and no answer can influence them.
/// </summary>
internal sealed class NaturalSizes
{
    private const int MostPasses = 10;

    /// <summary>A change, in powers of two, that is too small to matter.</summary>
    private const double Settled = 0.25;

    // log₂|aᵢⱼ| ≈ _rowLog[i] − _columnLog[j], in the least-squares sense.
    private readonly double[] _rowLog, _columnLog;
    private readonly double _valueLog, _multiplierLog;

    public NaturalSizes(LinearProgram problem)
    {
        _rowLog = new double[problem.RowCount];
        _columnLog = new double[problem.ColumnCount];
        Balance(problem.Matrix);

        List<int> bounds = [], costs = [];
        AddLogs(bounds, problem.RowLower, _rowLog, -1);
        AddLogs(bounds, problem.RowUpper, _rowLog, -1);
        AddLogs(bounds, problem.ColumnLower, _columnLog, -1);
        AddLogs(bounds, problem.ColumnUpper, _columnLog, -1);
        AddLogs(costs, problem.Objective, _columnLog, 1);
        (_valueLog, FinestValue) = Typical(bounds);
        (_multiplierLog, FinestMultiplier) = Typical(costs);
    }

    /// <summary>The smallest bound other than zero, as a share of its natural size.</summary>
    public double FinestValue { get; }

    /// <summary>The smallest cost other than zero, as a share of its natural size.</summary>
    public double FinestMultiplier { get; }

    public double Objective => double.Exp2(_valueLog + _multiplierLog);

    public double Value(Place place) => double.Exp2(_valueLog + Log(place));

    public double Multiplier(Place place) => double.Exp2(_multiplierLog - Log(place));

    private double Log(Place place) => place.IsRow ? _rowLog[place.Index] : _columnLog[place.Index];

    private static void AddLogs(List<int> logs, ReadOnlySpan<double> data, double[] units, int sign)
    {
        for (int k = 0; k < data.Length; k++)
        {
            if (data[k] != 0 && double.IsFinite(data[k])) logs.Add(Math.ILogB(data[k]) + (int)Math.Round(sign * units[k]));
        }
    }

    // The lower quartile, because huge bounds and costs often stand in for infinity.
    private static (double Log, double Finest) Typical(List<int> logs)
    {
        if (logs.Count == 0) return (0, 1);

        int least = logs.Min(), rise = 0;
        var counts = new int[logs.Max() - least + 1];
        foreach (int log in logs) counts[log - least]++;
        for (int passed = counts[0]; passed <= logs.Count / 4; passed += counts[rise]) rise++;
        return (least + rise, double.Exp2(-rise));
    }

    /// <summary>Averages over rows and over columns in turn, until no column moves by much.</summary>
    private void Balance(SparseMatrix matrix)
    {
        double[] rowLogSums = new double[_rowLog.Length], columnLogSums = new double[_columnLog.Length];
        var rowLengths = new int[_rowLog.Length];
        for (int j = 0; j < _columnLog.Length; j++)
        {
            ReadOnlySpan<int> rows = matrix.Rows(j);
            ReadOnlySpan<double> entries = matrix.Values(j);
            long sum = 0;
            for (int k = 0; k < rows.Length; k++)
            {
                int log = entries[k] == 0 ? 0 : Math.ILogB(entries[k]);
                sum += log;
                rowLogSums[rows[k]] += log;
                rowLengths[rows[k]]++;
            }

            columnLogSums[j] = sum;
        }

        double[] totals = [.. rowLogSums];
        for (int pass = 0; pass < MostPasses; pass++)
        {
            for (int i = 0; i < totals.Length; i++) (_rowLog[i], totals[i]) = (totals[i] / Math.Max(1, rowLengths[i]), rowLogSums[i]);
            if (BalanceColumns(matrix, columnLogSums, totals) < Settled) return;
        }
    }

    /// <summary>Fits each column to the rows, adds it to their totals, and returns the greatest change.</summary>
    private double BalanceColumns(SparseMatrix matrix, double[] columnLogSums, double[] rowTotals)
    {
        double change = 0;
        for (int j = 0; j < _columnLog.Length; j++)
        {
            ReadOnlySpan<int> rows = matrix.Rows(j);
            double sum = -columnLogSums[j];
            foreach (int row in rows) sum += _rowLog[row];

            double log = sum / Math.Max(1, rows.Length);
            foreach (int row in rows) rowTotals[row] += log;
            change = Math.Max(change, Math.Abs(log - _columnLog[j]));
            _columnLog[j] = log;
        }

        return change;
    }
}
