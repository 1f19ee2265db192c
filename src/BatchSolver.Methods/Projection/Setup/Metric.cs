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
        var metric = new Metric(columns, rows);
        metric.EnlargeSmallBounds(problem);
        return metric;
    }

    /// <summary>Multiplies every variable's unit by one factor. That leaves the path as it is, and scales the tolerance on slacks.</summary>
    public void ChangeUnit(double factor)
    {
        Vectors.Scale(Columns, factor);
        Vectors.Scale(Rows, 1 / factor);
    }

    /// <summary>False where the coefficients are so large or so small that their squares are no doubles.</summary>
    public bool IsUsable => double.IsFinite(Vectors.Dot(Rows, Rows) + Vectors.Dot(Columns, Columns))
        && !Rows.AsSpan().Contains(0) && !Columns.AsSpan().Contains(0);

    // A problem in tiny units would vanish in the tolerances.
    private void EnlargeSmallBounds(LinearProgram problem)
    {
        Magnitude bounds = default;
        bounds.AddProducts(problem.RowLower, Rows, exponent: 1);
        bounds.AddProducts(problem.RowUpper, Rows, exponent: 1);
        bounds.AddProducts(problem.ColumnLower, Columns, exponent: -1);
        bounds.AddProducts(problem.ColumnUpper, Columns, exponent: -1);
        if (bounds.Typical < SmallestTypicalBound) ChangeUnit(bounds.Typical);
    }

    private static void SetUnitRows(SparseMatrix matrix, double[] squaredColumns, Span<double> squaredRows)
    {
        squaredRows.Clear();
        for (int j = 0; j < squaredColumns.Length; j++) Kernels.Columns.AddSquares(squaredRows, squaredColumns[j], matrix, j);
        Vectors.Invert(squaredRows);
    }
}
