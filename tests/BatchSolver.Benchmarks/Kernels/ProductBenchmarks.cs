using BatchSolver.Methods.Kernels;
using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;

namespace BatchSolver.Benchmarks;

/// <summary>A·r on a matrix with ten rows a variable: most of the arithmetic of a dense iteration.</summary>
public class ProductBenchmarks
{
    private PanelMatrix _panels = null!;
    private Matrix<double> _matrix = null!;
    private Vector<double> _direction = null!, _product = null!;
    private double[] _entries = [], _rates = [];

    [Params(8, 32, 200)]
    public int Variables { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var random = new Random(1);
        int rows = 10 * Variables;
        double[][] columns = [.. Enumerable.Range(0, Variables).Select(_ => DenseData.Numbers(random, rows))];
        double[] ones = [.. Enumerable.Repeat(1.0, rows)];
        _panels = new PanelMatrix(rows, Variables, Workspace.Rent());
        for (int j = 0; j < Variables; j++) _panels.SetColumn(j, columns[j], ones, 1);
        _matrix = Matrix<double>.Build.DenseOfColumnArrays(columns);
        _direction = Vector<double>.Build.Dense(DenseData.Numbers(random, Variables));
        _product = Vector<double>.Build.Dense(rows);
        (_rates, _entries) = (new double[rows + PanelMatrix.Height], _direction.ToArray());
    }

    [Benchmark(Baseline = true)]
    public void MathNetProduct() => _matrix.Multiply(_direction, _product);

    [Benchmark]
    public long Panels() => _panels.Multiply(_entries, _rates);
}
