namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>
/// Pivots the triangular parts of a basis, which cause no fill: column singletons go into U, then row singletons into L. What is
/// left is the nucleus.
/// </summary>
internal sealed class SingletonPasses(LuFactors factors)
{
    private const int Taken = -1;

    private readonly int[] _columnCounts = new int[factors.Order], _rowCounts = new int[factors.Order];
    private readonly int[] _rowStarts = new int[factors.Order + 1], _queue = new int[factors.Order + 1];
    private readonly int[] _positions = new int[factors.Order], _rows = new int[factors.Order];
    private int[] _rowPositions = [];
    private int _positionCount, _rowCount;

    /// <summary>How many of the first slots hold columns with nothing but their pivot.</summary>
    public int UnitCount { get; private set; }

    /// <summary>Earlier slots have no entries in L.</summary>
    public int FirstLowerSlot { get; private set; }

    public ReadOnlySpan<int> NucleusPositions => _positions.AsSpan(0, _positionCount);

    public ReadOnlySpan<int> NucleusRows => _rows.AsSpan(0, _rowCount);

    /// <summary>For each row of the nucleus, its number of entries there.</summary>
    public int[] RowCounts => _rowCounts;

    public void Run(in BasisColumns basis)
    {
        PivotUnitColumns(basis);
        IndexRows(basis);
        PivotColumnSingletons(basis);
        FirstLowerSlot = factors.PivotCount;
        PivotRowSingletons(basis);

        int kept = 0;
        foreach (int position in NucleusPositions)
        {
            if (_columnCounts[position] != Taken) _positions[kept++] = position;
        }

        _positionCount = kept;
        kept = 0;
        foreach (int row in NucleusRows)
        {
            if (_rowCounts[row] != Taken) _rows[kept++] = row;
        }

        _rowCount = kept;
    }

    private void PivotUnitColumns(in BasisColumns basis)
    {
        int[] slotOfRow = factors.SlotOfRow;
        int others = 0;
        for (int position = 0; position < slotOfRow.Length; position++)
        {
            ReadOnlySpan<int> rows = basis.Rows(position);
            if (rows.Length == 1 && slotOfRow[rows[0]] == LuFactors.Unpivoted && IsUsable(basis.Values(position)[0]))
                factors.AddPivot(rows[0], position, basis.Values(position)[0]);
            else _positions[others++] = position;
        }

        _positionCount = others;
        UnitCount = factors.PivotCount;
    }

    /// <summary>Counts and lists, by row, the entries in rows that have no pivot yet.</summary>
    private void IndexRows(in BasisColumns basis)
    {
        Unchecked<int> slotOfRow = factors.SlotOfRow, rowCounts = _rowCounts, rowStarts = _rowStarts;
        Array.Clear(_rowCounts);
        foreach (int position in NucleusPositions)
        {
            int count = 0;
            foreach (int row in basis.Rows(position))
            {
                int open = slotOfRow[row] >>> 31;
                rowCounts[row] += open;
                count += open;
            }

            _columnCounts[position] = count;
        }

        int total = 0, openRows = 0;
        for (int row = 0; row < _rowCounts.Length; row++)
        {
            rowStarts[row] = total += rowCounts[row];
            _rows[openRows] = row;
            openRows += slotOfRow[row] >>> 31;
        }

        _rowCount = openRows;
        if (_rowPositions.Length < total) _rowPositions = GC.AllocateUninitializedArray<int>(total + (total / 2));
        Unchecked<int> rowPositions = _rowPositions;
        foreach (int position in NucleusPositions)
        {
            foreach (int row in basis.Rows(position))
            {
                if (slotOfRow[row] == LuFactors.Unpivoted) rowPositions[--rowStarts[row]] = position;
            }
        }

        rowStarts[_rowCounts.Length] = total;
    }

    private void PivotColumnSingletons(in BasisColumns basis)
    {
        Unchecked<int> slotOfRow = factors.SlotOfRow, counts = _columnCounts, queue = _queue;
        int queued = 0;
        foreach (int position in NucleusPositions)
        {
            queue[queued] = position;
            queued += counts[position] == 1 ? 1 : 0;
        }

        for (int next = 0; next < queued; next++)
        {
            int position = queue[next], at = 0;
            if (counts[position] != 1) continue;
            ReadOnlySpan<int> rows = basis.Rows(position);
            while (slotOfRow[rows[at]] != LuFactors.Unpivoted) at++;
            if (!IsUsable(basis.Values(position)[at])) continue;

            int row = rows[at];
            PivotIntoUpper(basis, row, position);
            foreach (int other in PositionsIn(row))
            {
                queue[queued] = other;
                queued += --counts[other] == 1 ? 1 : 0;
            }

            counts[position] = _rowCounts[row] = Taken;
        }
    }

    private void PivotRowSingletons(in BasisColumns basis)
    {
        Unchecked<int> counts = _rowCounts, columnCounts = _columnCounts, queue = _queue, slotOfRow = factors.SlotOfRow;
        (PackedLines lower, PackedLines upper) = (factors.Lower, factors.Upper);
        int queued = 0;
        foreach (int row in NucleusRows)
        {
            queue[queued] = row;
            queued += counts[row] == 1 ? 1 : 0;
        }

        for (int next = 0; next < queued; next++)
        {
            int row = queue[next], at = 0;
            if (counts[row] != 1) continue;
            ReadOnlySpan<int> positions = PositionsIn(row);
            while (columnCounts[positions[at]] == Taken) at++;
            int position = positions[at];
            ReadOnlySpan<int> rows = basis.Rows(position);
            ReadOnlySpan<double> values = basis.Values(position);
            double pivot = values[rows.IndexOf(row)], inverse = 1 / pivot;
            if (!IsUsable(pivot)) continue;

            lower.Reserve(rows.Length);
            upper.Reserve(rows.Length);
            for (int k = 0; k < rows.Length; k++)
            {
                int other = rows[k];
                if (slotOfRow[other] != LuFactors.Unpivoted)
                {
                    upper.Append(other, values[k]);
                }
                else if (other != row)
                {
                    lower.Append(other, values[k] * inverse);
                    queue[queued] = other;
                    queued += --counts[other] == 1 ? 1 : 0;
                }
            }

            factors.AddPivot(row, position, pivot);
            counts[row] = columnCounts[position] = Taken;
        }
    }

    private void PivotIntoUpper(in BasisColumns basis, int row, int position)
    {
        ReadOnlySpan<int> rows = basis.Rows(position);
        ReadOnlySpan<double> values = basis.Values(position);
        PackedLines upper = factors.Upper;
        upper.Reserve(rows.Length);
        Unchecked<int> toRows = upper.Indices;
        Unchecked<double> toValues = upper.Values;
        int end = upper.End, pivotAt = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            toRows[end] = rows[k];
            toValues[end] = values[k];
            int isPivot = rows[k] == row ? 1 : 0;
            pivotAt += k & -isPivot;
            end += 1 - isPivot;
        }

        upper.End = end;
        factors.AddPivot(row, position, values[pivotAt]);
    }

    private ReadOnlySpan<int> PositionsIn(int row) => _rowPositions.AsSpan(_rowStarts[row], _rowStarts[row + 1] - _rowStarts[row]);

    private static bool IsUsable(double pivot) => Math.Abs(pivot) > LuFactors.SmallestPivot;
}
