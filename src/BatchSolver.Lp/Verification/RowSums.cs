using System.Buffers;

namespace BatchSolver.Lp;

/// <summary>The product A·x, in pooled memory.</summary>
internal readonly struct RowSums : IDisposable
{
    private readonly PreciseSum[] _sums;

    public RowSums(SparseMatrix matrix, ReadOnlySpan<double> x)
    {
        PreciseSum[] sums = _sums = ArrayPool<PreciseSum>.Shared.Rent(matrix.RowCount);
        Array.Clear(sums, 0, matrix.RowCount);
        for (int j = 0; j < x.Length; j++)
        {
            double value = x[j];
            if (value == 0) continue;
            ReadOnlySpan<int> rows = matrix.Rows(j);
            ReadOnlySpan<double> entries = matrix.Values(j);
            for (int k = 0; k < rows.Length; k++) sums[rows[k]].Add(entries[k], value);
        }
    }

    public ref readonly PreciseSum this[int row] => ref _sums[row];

    public void Dispose() => ArrayPool<PreciseSum>.Shared.Return(_sums);
}
