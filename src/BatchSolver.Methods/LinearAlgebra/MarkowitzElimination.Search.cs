namespace BatchSolver.Methods.LinearAlgebra;

// The choice of pivot: the least Markowitz count among a few of the shortest lines, of the entries that pass the threshold.
internal sealed partial class MarkowitzElimination
{
    /// <summary>Searching more lines than this costs more than the fill it saves.</summary>
    private const int LinesSearched = 4;

    /// <summary>The next pivot, or a dependent column with the row <see cref="Inactive"/>.</summary>
    private (int Row, int Column) FindPivot(double threshold)
    {
        if (_columnBuckets.First(0) != _columnBuckets.None) return (Inactive, _columnBuckets.First(0));

        var best = new Candidate { Cost = long.MaxValue };
        for (int count = 1, searched = 0; count <= _activeRows; count++)
        {
            long least = (long)(count - 1) * (count - 1);
            for (int column = _columnBuckets.First(count); column != _columnBuckets.None; column = _columnBuckets.Next(column))
            {
                if (!(Largest(column) > LuFactors.SmallestPivot)) return (Inactive, column);
                SearchColumn(column, threshold, ref best);
                if (++searched >= LinesSearched || best.Cost <= least) return (best.Row, best.Column);
            }

            for (int row = _rowBuckets.First(count), next; row != _rowBuckets.None; row = next)
            {
                next = _rowBuckets.Next(row);
                SearchRow(row, threshold, ref best);

                // A row with no acceptable entry stays out of the search until it changes.
                if (best.Cost == long.MaxValue) _rowBuckets.Remove(row);
                else if (++searched >= LinesSearched || best.Cost <= least + count - 1) return (best.Row, best.Column);
            }

            if (best.Cost <= (long)count * count) break;
        }

        return (best.Row, best.Column);
    }

    private void SearchColumn(int column, double threshold, ref Candidate best)
    {
        Unchecked<int> rows = _columns.Indices, rowCounts = _rowCounts;
        Unchecked<double> values = _columns.Values;
        int count = _columnCounts[column], end = _columns.Lines[column].End;
        double largest = _largest[column];
        for (int k = end - count; k < end; k++)
        {
            long cost = (long)(count - 1) * (rowCounts[rows[k]] - 1);
            if (cost <= best.Cost) best.Offer(rows[k], column, cost, Math.Abs(values[k]) / largest, threshold);
        }

        _work += count;
    }

    private void SearchRow(int row, double threshold, ref Candidate best)
    {
        Unchecked<int> columns = _rows.Indices, columnCounts = _columnCounts;
        ref GrowableLines.Extent line = ref _rows.Lines[row];
        int kept = line.Start, others = _rowCounts[row] - 1;
        for (int k = line.Start; k < line.End; k++)
        {
            int column = columns[k], count = columnCounts[column];
            if (count == Inactive) continue;
            columns[kept++] = column;
            long cost = (long)others * (count - 1);
            if (cost >= best.Cost) continue;

            int first = _columns.Lines[column].End - count;
            double size = Math.Abs(_columns.Values[first + _columns.Indices.AsSpan(first, count).IndexOf(row)]);
            if (size > LuFactors.SmallestPivot) best.Offer(row, column, cost, size / Largest(column), threshold);
            _work += count;
        }

        line.End = kept;
    }

    private double Largest(int column)
    {
        if (_largest[column] != Unknown) return _largest[column];

        // Magnitudes order as their bits do, and the integer maximum needs no branch.
        long largest = 0;
        int count = _columnCounts[column];
        foreach (double value in _columns.Values.AsSpan(_columns.Lines[column].End - count, count))
        {
            long excess = (BitConverter.DoubleToInt64Bits(value) & long.MaxValue) - largest;
            largest += excess & ~(excess >> 63);
        }

        double size = BitConverter.Int64BitsToDouble(largest);
        return _largest[column] = double.IsFinite(size) ? size : 0;
    }

    private struct Candidate
    {
        public int Row, Column;
        public long Cost;
        private double _relativeSize;

        /// <summary>Takes an entry that costs no more than the best so far, if it is large enough in its column.</summary>
        public void Offer(int row, int column, long cost, double relativeSize, double threshold)
        {
            if (relativeSize >= threshold && (cost < Cost || relativeSize > _relativeSize))
                (Row, Column, Cost, _relativeSize) = (row, column, cost, relativeSize);
        }
    }
}
