using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Tests;

public sealed class KernelTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void Vector_operations_match_plain_loops_at_every_length()
    {
        for (int length = 0; length < 40; length++)
        {
            double[] a = Numbers(length), b = Numbers(length), sum = [.. a], product = new double[length];
            Vectors.AddScaled(sum, 3, b);
            Vectors.Multiply(product, a, b, 2);

            Assert.Equal(RandomPolytope.Dot(a, b), Vectors.Dot(a, b), 1e-12);
            Assert.Equal(a.Zip(b, (x, w) => x * x * w).Sum(), Vectors.WeightedSquares(a, b), 1e-12);
            Assert.Equal(a.Select(Math.Abs).DefaultIfEmpty().Max(), Vectors.MaxAbs(a));
            Assert.Equal(a.Zip(b, (x, y) => x + (3 * y)), sum, AreClose);
            Assert.Equal(a.Zip(b, (x, y) => 2 * x * y), product, AreClose);
        }
    }

    [Fact]
    public void A_panel_matrix_multiplies_as_its_rows_do_whatever_its_shape()
    {
        foreach ((int rows, int columns) in new[] { (1, 1), (31, 2), (32, 3), (33, 8), (100, 17) })
        {
            using var workspace = Workspace.Rent();
            var matrix = new PanelMatrix(rows, columns, workspace);
            double[][] entries = [.. Enumerable.Range(0, columns).Select(_ => Numbers(rows))];
            double[] rowFactors = Numbers(rows), vector = [.. Numbers(columns).Select(x => x < -0.3 ? 0 : x)], product = new double[128];
            for (int j = 0; j < columns; j++) matrix.SetColumn(j, entries[j], rowFactors, 2);

            matrix.Multiply(vector, product);
            double[] expected = [.. rowFactors.Select((factor, i) => 2 * factor * RandomPolytope.Dot(entries.Select(column => column[i]), vector))];
            Assert.Equal(expected.Concat(new double[128 - rows]), product, AreClose);
        }
    }

    [Fact]
    public void A_kernel_refuses_a_span_that_is_too_short() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Stacks.Dots(new double[3], new double[23], 8, new double[8]));

    [Fact]
    public void The_typical_magnitude_ignores_zeros_and_infinities() =>
        Assert.Equal(16, Magnitude.Of([0, -4, double.PositiveInfinity, 64, 16, 0, double.NegativeInfinity, 1, 0, 256, 0]));

    private static bool AreClose(double one, double other) => Math.Abs(one - other) < 1e-12;

    private double[] Numbers(int length) => [.. Enumerable.Range(0, length).Select(_ => RandomPolytope.Signed(_random))];
}
