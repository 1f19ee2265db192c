using BatchSolver.Lp;

namespace BatchSolver.Methods.Presolve;

/// <summary>An entry seen from its row or its column: the index of the other, and the value.</summary>
internal readonly record struct Term(int Index, double Value);

/// <summary>A matrix that entries can enter and leave in constant time. An entry has the same number in its row and its column.</summary>
internal sealed class LinkedMatrix
{
    private readonly Stack<int> _freed = new();
    private int _used;

    public LinkedMatrix(SparseMatrix matrix)
    {
        int capacity = matrix.NonzeroCount + (matrix.NonzeroCount / 16) + 16;
        Rows = new Lines(matrix.RowCount, capacity);
        Columns = new Lines(matrix.ColumnCount, capacity);
        for (int j = matrix.ColumnCount - 1; j >= 0; j--)
        {
            for (int k = matrix.Starts[j + 1] - 1; k >= matrix.Starts[j]; k--)
            {
                if (matrix.Entries[k] != 0) Insert(matrix.Indices[k], j, matrix.Entries[k]);
            }
        }
    }

    public Lines Rows { get; }

    public Lines Columns { get; }

    public int NonzeroCount => _used - _freed.Count;

    /// <summary>The entries passed over so far.</summary>
    public long Visits => Rows.Visits + Columns.Visits;

    public bool Contains(int row, int column) => Find(row, column) >= 0;

    /// <summary>Adds to an entry, which may thereby appear or vanish.</summary>
    public void Add(int row, int column, double amount)
    {
        int entry = Find(row, column);
        if (entry < 0)
        {
            if (amount != 0) Insert(row, column, amount);
            return;
        }

        double sum = Rows[entry].Value + amount;
        if (Math.Abs(sum) <= PresolveTolerances.Equality * Math.Abs(amount))
        {
            Delete(entry);
            return;
        }

        Rows[entry].Value = Columns[entry].Value = sum;
    }

    public void Clear(Lines lines, int line)
    {
        while (lines.Length(line) > 0) Delete(lines.Head(line));
    }

    private int Find(int row, int column) =>
        Rows.Length(row) < Columns.Length(column) ? Rows.Find(row, column) : Columns.Find(column, row);

    private void Insert(int row, int column, double value)
    {
        if (!_freed.TryPop(out int entry)) entry = _used++;
        Rows.Link(entry, row, column, value);
        Columns.Link(entry, column, row, value);
    }

    private void Delete(int entry)
    {
        Rows.Unlink(entry, Columns[entry].Index);
        Columns.Unlink(entry, Rows[entry].Index);
        _freed.Push(entry);
    }
}
