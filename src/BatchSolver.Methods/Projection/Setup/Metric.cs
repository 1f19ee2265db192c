using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// The units in which the gradient is projected. The column factors decide what "steepest" means, and so the path. The row
/// factors only give every normal unit length, which makes one set of tolerances fit all rows.
/// </summary>
/// <param name="Columns">A variable is its factor times the scaled variable.</param>
/// <param name="Rows">A scaled row is its factor times the row.</param>
internal sealed record Metric(double[] Columns, double[] Rows)
{
    public static Metric Of(LinearProgram problem, bool scale)
    {
        SparseMatrix matrix = problem.Matrix;
        double[] columns = new double[problem.ColumnCount], rows = new double[problem.RowCount];
        columns.AsSpan().Fill(1);
        if (scale && Knob.A <= 0) { columns = Scaling.ScaleFactors.ForColumns(matrix); Vectors.Multiply(columns, columns, columns); }
        SetRowWeights(matrix, columns, rows);
        int rounds = !scale ? 0 : Knob.A == 0 ? 1 : Knob.A < 0 ? (int)-Knob.A - 1 : matrix.NonzeroCount == (long)rows.Length * columns.Length ? 1 : Knob.A > 0 ? (int)Knob.A : 4;
        for (int round = 0; round < rounds; round++)
        {
            for (int j = 0; j < columns.Length; j++) columns[j] = Kernels.Columns.WeightedSquares(matrix, j, rows);
            Vectors.Invert(columns);
            Vectors.Scale(columns, 1 / Magnitude.Typical(columns));
            SetRowWeights(matrix, columns, rows);
        }

        if (Knob.P != 0)
        {
            for (int j = 0; j < columns.Length; j++) columns[j] *= Math.Pow(Math.Max(matrix.Rows(j).Length, 1), Knob.P);
            SetRowWeights(matrix, columns, rows);
        }

        if (Knob.Q != 0)
        {
            var cc = new double[columns.Length];
            for (int j = 0; j < columns.Length; j++) cc[j] = Math.Abs(problem.Objective[j]) * Math.Sqrt(columns[j]);
            double ty = Magnitude.Typical(cc);
            for (int j = 0; j < columns.Length; j++) columns[j] *= Math.Pow(1 + (cc[j] / ty), Knob.Q);
            SetRowWeights(matrix, columns, rows);
        }

        Vectors.SquareRoot(columns);
        Vectors.SquareRoot(rows);
        return new Metric(columns, rows);
    }

    private static void SetRowWeights(SparseMatrix matrix, double[] columnWeights, Span<double> rowWeights)
    {
        rowWeights.Clear();
        for (int j = 0; j < columnWeights.Length; j++) Kernels.Columns.AddSquares(rowWeights, columnWeights[j], matrix, j);
        Vectors.Invert(rowWeights);
    }
}
