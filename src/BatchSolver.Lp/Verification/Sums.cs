using System.Buffers;

namespace BatchSolver.Lp;

/// <summary>A product with A or Aᵀ, and for each entry the summed sizes of its terms, which bound its rounding error.</summary>
internal readonly ref struct Sums
{
    private readonly double[] _rented;

    private Sums(int length)
    {
        _rented = ArrayPool<double>.Shared.Rent(2 * length);
        Values = _rented.AsSpan(0, length);
        Terms = _rented.AsSpan(length, length);
    }

    public Span<double> Values { get; }

    public Span<double> Terms { get; }

    /// <summary>A·x.</summary>
    public static Sums OfRows(SparseMatrix matrix, ReadOnlySpan<double> x)
    {
        var sums = new Sums(matrix.RowCount);
        Span<double> values = sums.Values, terms = sums.Terms;
        values.Clear();
        terms.Clear();
        for (int j = 0; j < x.Length; j++)
        {
            double factor = x[j];
            if (factor == 0) continue;
            ReadOnlySpan<int> rows = matrix.Rows(j);
            ReadOnlySpan<double> entries = matrix.Values(j);
            for (int k = 0; k < rows.Length; k++)
            {
                double term = entries[k] * factor;
                values[rows[k]] += term;
                terms[rows[k]] += Math.Abs(term);
            }
        }

        return sums;
    }

    /// <summary>Aᵀ·y.</summary>
    public static Sums OfColumns(SparseMatrix matrix, ReadOnlySpan<double> y)
    {
        var sums = new Sums(matrix.ColumnCount);
        for (int j = 0; j < matrix.ColumnCount; j++)
        {
            ReadOnlySpan<int> rows = matrix.Rows(j);
            ReadOnlySpan<double> entries = matrix.Values(j);
            double value = 0, terms = 0;
            for (int k = 0; k < rows.Length; k++)
            {
                double term = entries[k] * y[rows[k]];
                value += term;
                terms += Math.Abs(term);
            }

            sums.Values[j] = value;
            sums.Terms[j] = terms;
        }

        return sums;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_rented);
}
