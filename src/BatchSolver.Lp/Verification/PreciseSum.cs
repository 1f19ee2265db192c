using System.Runtime.CompilerServices;

namespace BatchSolver.Lp;

/// <summary>A sum of products in twice the usual precision, so that huge terms that cancel cannot swallow a small one.</summary>
internal struct PreciseSum(double first)
{
    private double _rounded = first, _lost;

    /// <summary>The summed sizes of the terms: the scale of the rounding errors that a solver may have made in them.</summary>
    public double Terms { get; private set; }

    public readonly double Value => _rounded + _lost;

    /// <summary>The sum less a number that may be very close to it.</summary>
    public readonly double Minus(double number) => _rounded - number + _lost;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double left, double right)
    {
        double product = left * right, sum = _rounded + product, taken = sum - _rounded;
        _lost += Math.FusedMultiplyAdd(left, right, -product) + (_rounded - (sum - taken) + (product - taken));
        _rounded = sum;
        Terms += Math.Abs(product);
    }

    /// <summary>An entry of Aᵀ·y.</summary>
    public static PreciseSum OfColumn(SparseMatrix matrix, int column, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<int> rows = matrix.Rows(column);
        ReadOnlySpan<double> entries = matrix.Values(column);
        PreciseSum sum = default;
        for (int k = 0; k < rows.Length; k++)
        {
            if (y[rows[k]] != 0) sum.Add(entries[k], y[rows[k]]);
        }

        return sum;
    }
}
