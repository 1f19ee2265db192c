using System.Runtime.InteropServices;

namespace BatchSolver.Lp.Building;

/// <summary>Matrix entries in any order. They are kept in blocks, so that growing copies nothing and wastes little.</summary>
internal sealed class MatrixEntries
{
    private const int FirstBlock = 64, LargestBlock = 1 << 18;

    private readonly List<Entry[]> _blocks = [];
    private Entry[] _last = [];
    private int _usedOfLast;

    public int Count { get; private set; }

    public void Add(int row, int column, double value)
    {
        if (_usedOfLast == _last.Length)
        {
            _blocks.Add(_last = GC.AllocateUninitializedArray<Entry>(Math.Clamp(Count, FirstBlock, LargestBlock)));
            _usedOfLast = 0;
        }

        _last[_usedOfLast++] = new Entry(row, column, value);
        Count++;
    }

    /// <summary>Compresses the entries. Those in one place are summed in the order of their arrival, and zeros are dropped.</summary>
    public SparseMatrix ToMatrix(int rowCount, int columnCount)
    {
        SparseMatrix matrix = Group(rowCount, columnCount);

        // Transposing twice is a stable sort in linear time.
        return Merge(RowsAscend(matrix) ? matrix : matrix.Transpose().Transpose());
    }

    private SparseMatrix Group(int rowCount, int columnCount)
    {
        var starts = new int[columnCount + 1];
        foreach (Entry[] block in _blocks)
        {
            foreach (ref readonly Entry entry in Used(block)) starts[entry.Column + 1]++;
        }

        for (int j = 0; j < columnCount; j++) starts[j + 1] += starts[j];
        int[] next = starts[..^1], rows = GC.AllocateUninitializedArray<int>(Count);
        double[] values = GC.AllocateUninitializedArray<double>(Count);
        foreach (Entry[] block in _blocks)
        {
            foreach (ref readonly Entry entry in Used(block))
            {
                int position = next[entry.Column]++;
                (rows[position], values[position]) = (entry.Row, entry.Value);
            }
        }

        return new SparseMatrix(rowCount, starts, rows, values);
    }

    private ReadOnlySpan<Entry> Used(Entry[] block) => block.AsSpan(0, block == _last ? _usedOfLast : block.Length);

    private static bool RowsAscend(SparseMatrix matrix)
    {
        for (int j = 0; j < matrix.ColumnCount; j++)
        {
            ReadOnlySpan<int> rows = matrix.Rows(j);
            for (int k = 1; k < rows.Length; k++)
            {
                if (rows[k] < rows[k - 1]) return false;
            }
        }

        return true;
    }

    private static SparseMatrix Merge(SparseMatrix matrix)
    {
        (int[] starts, int[] rows, double[] values) = (matrix.Starts, matrix.Indices, matrix.Entries);
        int kept = 0, k = 0;
        for (int j = 0; j < matrix.ColumnCount; j++)
        {
            while (k < starts[j + 1])
            {
                int row = rows[k];
                double sum = values[k++];
                while (k < starts[j + 1] && rows[k] == row) sum += values[k++];
                if (sum == 0) continue;
                (rows[kept], values[kept]) = (row, sum);
                kept++;
            }

            starts[j + 1] = kept;
        }

        return matrix;
    }

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Entry(int Row, int Column, double Value);
}
