using BatchSolver.Methods.Kernels;
using BatchSolver.Methods.Projection;
using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;

namespace BatchSolver.Benchmarks;

/// <summary>Exchanging one row of a working set that is three quarters full: by updating, and by factoring afresh.</summary>
public class QrBenchmarks
{
    private UpdatedQr _qr = null!;
    private Matrix<double> _normals = null!;
    private double[][] _rows = [];
    private double[] _remainder = [];

    [Params(8, 32, 200)]
    public int Variables { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var random = new Random(1);
        _rows = [.. Enumerable.Range(0, 3 * Variables / 4).Select(_ => DenseData.Numbers(random, Variables))];
        _normals = Matrix<double>.Build.DenseOfColumnArrays(_rows);
        _qr = new UpdatedQr(Variables, Variables, Workspace.Rent());
        _qr.Clear();
        _qr.Free.Fill(1);
        _remainder = new double[_qr.Stride];
        DenseData.Numbers(random, Variables).CopyTo(_remainder, 0);
        foreach (double[] row in _rows) Add(row);
    }

    [Benchmark(Baseline = true)]
    public object MathNetFactor() => _normals.QR();

    // The last row moves into the slot that is freed, and the added one becomes the last.
    [Benchmark]
    public void ReleaseAndAdd()
    {
        _qr.ReleaseRow(0, _remainder);
        (_rows[0], _rows[^1]) = (_rows[^1], _rows[0]);
        Add(_rows[^1]);
    }

    private void Add(double[] row)
    {
        if (!_qr.TryAddRow(row, _remainder)) throw new InvalidOperationException("A random row was taken for dependent.");
    }
}
