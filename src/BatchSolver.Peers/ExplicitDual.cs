using BatchSolver.Lp;

namespace BatchSolver.Peers;

/// <summary>
/// The dual of a model, with a row for each variable and a column for each finite side of a row. Each variable is measured from one
/// of its bounds, so that this bound becomes the sense of the dual's row and only a second bound costs a column.
/// </summary>
internal sealed class ExplicitDual
{
    private const double Infinity = double.PositiveInfinity;

    private readonly PeerModel _primal;
    private readonly double[] _origin;
    private readonly List<double> _cost = [], _lower = [], _upper = [], _entries = [];
    private readonly List<int> _starts = [0], _rows = [], _primalRowOfColumn = [];

    public ExplicitDual(PeerModel primal)
    {
        _primal = primal;
        _origin = new double[primal.ColumnCount];
        var rowLower = new double[primal.ColumnCount];
        var rowUpper = new double[primal.ColumnCount];
        for (int j = 0; j < primal.ColumnCount; j++) (_origin[j], rowLower[j], rowUpper[j]) = Anchor(j);

        AddRowMultipliers();
        AddSecondBoundMultipliers();
        Model = new PeerModel([.. _cost], [.. _lower], [.. _upper], rowLower, rowUpper, [.. _starts], [.. _rows], [.. _entries]);
    }

    public PeerModel Model { get; }

    /// <summary>What a reply about the dual says about the primal.</summary>
    public PeerReply MapBack(PeerReply dual) => dual with
    {
        Status = dual.Status switch
        {
            PeerStatus.Unbounded => PeerStatus.Infeasible,
            PeerStatus.Infeasible => PeerStatus.InfeasibleOrUnbounded,
            PeerStatus other => other,
        },
        Values = dual.Status == PeerStatus.Optimal ? [.. _origin.Zip(dual.Duals, (origin, multiplier) => origin - multiplier)] : [],
        Duals = dual.Status == PeerStatus.Optimal ? SumByPrimalRow(dual.Values) : [],
        FarkasRay = dual.UnboundedRay.Length == 0 ? [] : SumByPrimalRow(dual.UnboundedRay),
        UnboundedRay = PeerModel.Negated(dual.FarkasRay),
    };

    // The bound nearer to zero loses fewer digits as an origin.
    private (double Origin, double RowLower, double RowUpper) Anchor(int column)
    {
        (double lower, double upper, double cost) = (_primal.ColumnLower[column], _primal.ColumnUpper[column], _primal.Cost[column]);
        if (!double.IsFinite(lower) && !double.IsFinite(upper)) return (0, cost, cost);
        if (lower == upper) return (lower, -Infinity, Infinity);
        return Math.Abs(lower) <= Math.Abs(upper) ? (lower, -Infinity, cost) : (upper, cost, Infinity);
    }

    private void AddRowMultipliers()
    {
        SparseMatrix byRows = _primal.ByRows();
        for (int i = 0; i < _primal.RowCount; i++)
        {
            ReadOnlySpan<int> columns = byRows.Rows(i);
            ReadOnlySpan<double> entries = byRows.Values(i);
            double atOrigin = 0;
            for (int k = 0; k < columns.Length; k++) atOrigin += entries[k] * _origin[columns[k]];

            (double lower, double upper) = (_primal.RowLower[i], _primal.RowUpper[i]);
            if (double.IsFinite(lower)) AddColumn(lower - atOrigin, lower == upper ? -Infinity : 0, Infinity, columns, entries);
            if (double.IsFinite(upper) && lower != upper) AddColumn(upper - atOrigin, -Infinity, 0, columns, entries);
            while (_primalRowOfColumn.Count < _cost.Count) _primalRowOfColumn.Add(i);
        }
    }

    private void AddSecondBoundMultipliers()
    {
        for (int j = 0; j < _primal.ColumnCount; j++)
        {
            (double lower, double upper) = (_primal.ColumnLower[j], _primal.ColumnUpper[j]);
            if (!double.IsFinite(lower) || !double.IsFinite(upper) || lower == upper) continue;
            if (_origin[j] == lower) AddColumn(upper - lower, -Infinity, 0, [j], [1]);
            else AddColumn(lower - upper, 0, Infinity, [j], [1]);
        }
    }

    // The dual maximises the sum of bound times multiplier; a model minimises.
    private void AddColumn(double bound, double lower, double upper, ReadOnlySpan<int> rows, ReadOnlySpan<double> entries)
    {
        _cost.Add(-bound);
        _lower.Add(lower);
        _upper.Add(upper);
        _rows.AddRange(rows);
        _entries.AddRange(entries);
        _starts.Add(_rows.Count);
    }

    private double[] SumByPrimalRow(double[] multipliers)
    {
        var sums = new double[_primal.RowCount];
        for (int k = 0; k < _primalRowOfColumn.Count; k++) sums[_primalRowOfColumn[k]] += multipliers[k];
        return sums;
    }
}
