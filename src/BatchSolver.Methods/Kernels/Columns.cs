using BatchSolver.Lp;

namespace BatchSolver.Methods.Kernels;

/// <summary>Operations on one column of a sparse matrix, vectorised where the column is full.</summary>
internal static class Columns
{
    /// <summary>target += factor·column.</summary>
    public static void AddScaled(Span<double> target, double factor, SparseMatrix matrix, int column)
    {
        ReadOnlySpan<int> rows = matrix.Rows(column);
        ReadOnlySpan<double> values = matrix.Values(column);
        if (rows.Length == target.Length) Vectors.AddScaled(target, factor, values);
        else for (int k = 0; k < rows.Length; k++) target[rows[k]] += factor * values[k];
    }

    /// <summary>target += factor·column².</summary>
    public static void AddSquares(Span<double> target, double factor, SparseMatrix matrix, int column)
    {
        ReadOnlySpan<int> rows = matrix.Rows(column);
        ReadOnlySpan<double> values = matrix.Values(column);
        if (rows.Length == target.Length) Vectors.AddSquares(target, factor, values);
        else for (int k = 0; k < rows.Length; k++) target[rows[k]] += factor * values[k] * values[k];
    }

    /// <summary>Σ weight·entry².</summary>
    public static double WeightedSquares(SparseMatrix matrix, int column, ReadOnlySpan<double> weights)
    {
        ReadOnlySpan<int> rows = matrix.Rows(column);
        ReadOnlySpan<double> values = matrix.Values(column);
        if (rows.Length == weights.Length) return Vectors.WeightedSquares(values, weights);

        double sum = 0;
        for (int k = 0; k < rows.Length; k++) sum += weights[rows[k]] * values[k] * values[k];
        return sum;
    }

    /// <summary>The column with its zeros: itself where it is full, and otherwise written to <paramref name="scratch"/>.</summary>
    public static ReadOnlySpan<double> Dense(SparseMatrix matrix, int column, Span<double> scratch)
    {
        if (matrix.Rows(column).Length == scratch.Length) return matrix.Values(column);
        scratch.Clear();
        AddScaled(scratch, 1, matrix, column);
        return scratch;
    }
}
