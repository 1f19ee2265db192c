namespace BatchSolver.Lp;

/// <summary>An immutable matrix in compressed columns. Within a column, rows ascend and appear once.</summary>
public sealed class SparseMatrix
{
    /// <summary>Takes the arrays over without copying or checking them.</summary>
    internal SparseMatrix(int rowCount, int[] starts, int[] indices, double[] values)
    {
        RowCount = rowCount;
        Starts = starts;
        Indices = indices;
        Entries = values;
    }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The number of columns.</summary>
    public int ColumnCount => Starts.Length - 1;

    /// <summary>The number of stored entries.</summary>
    public int NonzeroCount => Starts[^1];

    // The solvers' inner loops read these directly. They never write to them; the last two may be longer than needed.
    internal int[] Starts { get; }

    internal int[] Indices { get; }

    internal double[] Entries { get; }

    /// <summary>The rows in which a column has entries.</summary>
    public ReadOnlySpan<int> Rows(int column) => Indices.AsSpan(Starts[column], Starts[column + 1] - Starts[column]);

    /// <summary>A column's entries, in the order of <see cref="Rows"/>.</summary>
    public ReadOnlySpan<double> Values(int column) => Entries.AsSpan(Starts[column], Starts[column + 1] - Starts[column]);

    /// <summary>A new matrix whose columns are this one's rows.</summary>
    public SparseMatrix Transpose()
    {
        int count = NonzeroCount;
        var starts = new int[RowCount + 1];
        foreach (int row in Indices.AsSpan(0, count)) starts[row + 1]++;
        for (int i = 0; i < RowCount; i++) starts[i + 1] += starts[i];

        int[] next = starts[..^1];
        int[] indices = GC.AllocateUninitializedArray<int>(count);
        double[] values = GC.AllocateUninitializedArray<double>(count);
        for (int j = 0; j < ColumnCount; j++)
        {
            for (int k = Starts[j]; k < Starts[j + 1]; k++)
            {
                int position = next[Indices[k]]++;
                indices[position] = j;
                values[position] = Entries[k];
            }
        }

        return new SparseMatrix(ColumnCount, starts, indices, values);
    }
}
