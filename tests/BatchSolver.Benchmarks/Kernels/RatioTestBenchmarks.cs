using BatchSolver.Methods.Kernels;
using BenchmarkDotNet.Attributes;

namespace BatchSolver.Benchmarks;

/// <summary>The pass that finds the longest feasible step.</summary>
public class RatioTestBenchmarks
{
    private double[] _values = [], _rates = [], _lower = [], _upper = [];
    private int[] _near = [];

    [Params(320, 5000)]
    public int Constraints { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var random = new Random(1);
        (_values, _rates) = (DenseData.Numbers(random, Constraints), DenseData.Numbers(random, Constraints));
        (_lower, _upper) = ([.. Enumerable.Repeat(double.NegativeInfinity, Constraints)], [.. Enumerable.Repeat(1.0, Constraints)]);
        _near = new int[Constraints];
    }

    [Benchmark(Baseline = true)]
    public double PlainLoop()
    {
        double length = double.PositiveInfinity;
        for (int k = 0; k < _values.Length; k++)
        {
            if (_rates[k] != 0) length = Math.Min(length, ((_rates[k] > 0 ? _upper[k] : _lower[k]) - _values[k]) / _rates[k]);
        }

        return length;
    }

    [Benchmark]
    public double Vectorised() => Blocking.LongestStep(_values, _rates, _lower, _upper, leastRate: 0, allowance: 0, _near).Length;
}
