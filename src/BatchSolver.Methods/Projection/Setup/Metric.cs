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
    /// <summary>Starts from the scaling that all our methods share, and evens out the columns' Euclidean lengths.</summary>
    public static Metric Of(LinearProgram problem, bool scale)
    {
        SparseMatrix matrix = problem.Matrix;

        // Both arrays hold squares until the end.
        double[] columns = scale ? ScaleFactors.ForColumns(matrix) : [.. Enumerable.Repeat(1.0, problem.ColumnCount)];
        var rows = new double[problem.RowCount];
        Vectors.Multiply(columns, columns, columns);
        SetUnitRows(matrix, columns, rows);
        if (scale && Knob.A == 0)
        {
            for (int j = 0; j < columns.Length; j++) columns[j] = Kernels.Columns.WeightedSquares(matrix, j, rows);
            Vectors.Invert(columns);
            Vectors.Scale(columns, 1 / Magnitude.Typical(columns));
            SetUnitRows(matrix, columns, rows);
        }

        Vectors.SquareRoot(columns);
        Vectors.SquareRoot(rows);
        return new Metric(columns, rows);
    }

    private static void SetUnitRows(SparseMatrix matrix, double[] squaredColumns, Span<double> squaredRows)
    {
        squaredRows.Clear();
        for (int j = 0; j < squaredColumns.Length; j++) Kernels.Columns.AddSquares(squaredRows, squaredColumns[j], matrix, j);
        Vectors.Invert(squaredRows);
    }
}
