using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;
using BatchSolver.Methods.Scaling;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// The units in which the gradient is projected. The column factors decide what "steepest" means, and so the path. The row
/// factors only give every normal unit length, which makes one set of tolerances fit all rows.
/// </summary>
/// <param name="Columns">A variable is its factor times the scaled variable.</param>
/// <param name="Rows">A scaled row is its factor times the row.</param>
internal sealed record Metric(double[] Columns, double[] Rows)
{
    private const double SmallestTypicalBound = 1.0 / 16;

    /// <summary>Starts from the scaling that all our methods share, and evens out the columns' Euclidean lengths.</summary>
    public static Metric Of(LinearProgram problem, bool scale)
    {
        SparseMatrix matrix = problem.Matrix;

        // Both arrays hold squares until the end.
        double[] columns = scale ? ScaleFactors.ForColumns(matrix) : [.. Enumerable.Repeat(1.0, problem.ColumnCount)];
        var rows = new double[problem.RowCount];
        Vectors.Multiply(columns, columns, columns);
        SetUnitRows(matrix, columns, rows);
        if (scale)
        {
            for (int j = 0; j < columns.Length; j++) columns[j] = Kernels.Columns.WeightedSquares(matrix, j, rows);
            Vectors.Invert(columns);
            Vectors.Scale(columns, 1 / Magnitude.Of(columns));
            SetUnitRows(matrix, columns, rows);
        }

        Vectors.SquareRoot(columns);
        Vectors.SquareRoot(rows);
        EnlargeSmallBounds(problem, columns, rows);
        return new Metric(columns, rows);
    }

    /// <summary>False where the coefficients are so large or so small that their squares are no doubles.</summary>
    public bool IsUsable => double.IsFinite(Vectors.Dot(Rows, Rows) + Vectors.Dot(Columns, Columns))
        && !Rows.AsSpan().Contains(0) && !Columns.AsSpan().Contains(0);

    // One factor on all variables leaves the path as it is, and keeps a problem in tiny units from vanishing in the tolerances.
    private static void EnlargeSmallBounds(LinearProgram problem, double[] columns, double[] rows)
    {
        Magnitude bounds = default;
        bounds.AddProducts(problem.RowLower, rows, exponent: 1);
        bounds.AddProducts(problem.RowUpper, rows, exponent: 1);
        bounds.AddProducts(problem.ColumnLower, columns, exponent: -1);
        bounds.AddProducts(problem.ColumnUpper, columns, exponent: -1);
        if (bounds.Typical >= SmallestTypicalBound) return;

        Vectors.Scale(columns, bounds.Typical);
        Vectors.Scale(rows, 1 / bounds.Typical);
    }

    private static void SetUnitRows(SparseMatrix matrix, double[] squaredColumns, Span<double> squaredRows)
    {
        squaredRows.Clear();
        for (int j = 0; j < squaredColumns.Length; j++) Kernels.Columns.AddSquares(squaredRows, squaredColumns[j], matrix, j);
        Vectors.Invert(squaredRows);
    }
}
