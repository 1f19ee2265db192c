namespace BatchSolver.Lp;

/// <summary>
/// The sizes that a problem's own data suggests for its values and multipliers. They follow the units in which rows and
/// variables are written, and no answer can influence them.
/// </summary>
internal sealed class NaturalSizes
{
    private const int BalancingPasses = 8;

    // log₂|aᵢⱼ| ≈ _rowLog[i] − _columnLog[j], in the least-squares sense.
    private readonly double[] _rowLog, _columnLog;
    private readonly double _valueLog, _multiplierLog;

    public NaturalSizes(LinearProgram problem)
    {
        _rowLog = new double[problem.RowCount];
        _columnLog = new double[problem.ColumnCount];
        Balance(problem.Matrix);

        List<double> bounds = [], costs = [];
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

    private static void AddLogs(List<double> logs, ReadOnlySpan<double> data, double[] units, int sign)
    {
        for (int k = 0; k < data.Length; k++)
        {
            if (data[k] != 0 && double.IsFinite(data[k])) logs.Add(Math.ILogB(data[k]) + (sign * units[k]));
        }
    }

    // The lower quartile, because huge bounds and costs often stand in for infinity.
    private static (double Log, double Finest) Typical(List<double> logs)
    {
        logs.Sort();
        return logs.Count == 0 ? (0, 1) : (logs[logs.Count / 4], double.Exp2(logs[0] - logs[logs.Count / 4]));
    }

    private void Balance(SparseMatrix matrix)
    {
        var rowSums = new double[matrix.RowCount];
        var rowCounts = new int[matrix.RowCount];
        for (int pass = 0; pass < BalancingPasses; pass++)
        {
            Array.Clear(rowSums);
            Array.Clear(rowCounts);
            for (int j = 0; j < matrix.ColumnCount; j++)
            {
                ReadOnlySpan<int> rows = matrix.Rows(j);
                ReadOnlySpan<double> entries = matrix.Values(j);
                if (pass > 0) _columnLog[j] = MeanMisfit(rows, entries);
                for (int k = 0; k < rows.Length; k++)
                {
                    if (entries[k] == 0) continue;
                    rowSums[rows[k]] += Math.ILogB(entries[k]) + _columnLog[j];
                    rowCounts[rows[k]]++;
                }
            }

            for (int i = 0; i < rowSums.Length; i++) _rowLog[i] = rowSums[i] / Math.Max(1, rowCounts[i]);
        }
    }

    private double MeanMisfit(ReadOnlySpan<int> rows, ReadOnlySpan<double> entries)
    {
        double sum = 0;
        int count = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            if (entries[k] == 0) continue;
            sum += _rowLog[rows[k]] - Math.ILogB(entries[k]);
            count++;
        }

        return sum / Math.Max(1, count);
    }
}
