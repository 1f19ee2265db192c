using System.Runtime.Intrinsics;
using BatchSolver.Lp;

namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>
/// A matrix for many products with dense vectors. Its lines are taken in order of length and interleaved in fours, so
/// that a product has four sums under way and no loop whose end is hard to predict.
/// </summary>
internal sealed class SlicedMatrix
{
    private const int Width = 4;

    private readonly int[] _ends, _indices;
    private readonly double[] _entries;

    /// <param name="lines">Its columns are the lines.</param>
    /// <param name="order">The lines as <see cref="ByLength"/> orders them.</param>
    /// <param name="crossOrder">The order of the vectors that it multiplies.</param>
    public SlicedMatrix(SparseMatrix lines, int[] order, int[] crossOrder)
    {
        _ends = new int[Padded(order.Length) / Width];
        for (int slice = 0, end = 0; slice < _ends.Length; slice++)
        {
            int longest = order[Math.Min((Width * (slice + 1)) - 1, order.Length - 1)];
            end += Width * lines.Rows(longest).Length;
            _ends[slice] = end;
        }

        var places = new int[crossOrder.Length];
        for (int place = 0; place < places.Length; place++) places[crossOrder[place]] = place;
        _indices = new int[_ends.LastOrDefault()];
        _entries = new double[_indices.Length];
        for (int place = 0; place < order.Length; place++)
        {
            ReadOnlySpan<int> indices = lines.Rows(order[place]);
            ReadOnlySpan<double> entries = lines.Values(order[place]);
            int at = (place < Width ? 0 : _ends[(place / Width) - 1]) + (place % Width);
            for (int k = 0; k < indices.Length; k++, at += Width)
                (_indices[at], _entries[at]) = (places[indices[k]], entries[k]);
        }
    }

    /// <summary>The length of a vector with a place for each of so many lines.</summary>
    public static int Padded(int count) => (count + Width - 1) / Width * Width;

    public static int[] ByLength(SparseMatrix lines)
    {
        int[] starts = lines.Starts, firsts = new int[lines.RowCount + 2], order = new int[lines.ColumnCount];
        for (int line = 0; line < order.Length; line++) firsts[starts[line + 1] - starts[line] + 1]++;
        for (int length = 1; length < firsts.Length; length++) firsts[length] += firsts[length - 1];
        for (int line = 0; line < order.Length; line++) order[firsts[starts[line + 1] - starts[line]]++] = line;
        return order;
    }

    /// <summary>Each line's product with a vector.</summary>
    public void Multiply(double[] vector, double[] products)
    {
        Unchecked<int> indices = _indices;
        Unchecked<double> entries = _entries, x = vector, results = products;
        int k = 0, first = 0;
        foreach (int end in _ends)
        {
            Vector256<double> sums = Vector256<double>.Zero;
            for (; k < end; k += Width)
            {
                var four = Vector256.Create(x[indices[k]], x[indices[k + 1]], x[indices[k + 2]], x[indices[k + 3]]);
                sums += four * Vector256.LoadUnsafe(ref entries[k]);
            }

            sums.StoreUnsafe(ref results[first]);
            first += Width;
        }
    }
}
