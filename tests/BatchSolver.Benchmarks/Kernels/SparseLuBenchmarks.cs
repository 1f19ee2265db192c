using BatchSolver.Methods.LinearAlgebra;
using BatchSolver.Methods.Tests.LinearAlgebra;
using BenchmarkDotNet.Attributes;

namespace BatchSolver.Benchmarks;

/// <summary>The sparse LU on a random basis with up to three entries a column: solves and a column replacement, against factoring.</summary>
public class SparseLuBenchmarks
{
    private ColumnPool _columns = null!;
    private SparseLu _lu = null!;
    private IndexedVector _vector = null!;
    private int _next;

    [Params(500, 10_000)]
    public int Order { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        (_columns, _lu, _vector) =
            (new ColumnPool(Order, entriesPerColumn: 2, denseLines: 0, new Random(1)), new SparseLu(Order), new IndexedVector(Order));
        Factor();
    }

    [Benchmark(Baseline = true)]
    public void Factor()
    {
        if (!_columns.Factor(_lu)) throw new InvalidOperationException("The basis is singular.");
    }

    [Benchmark]
    public void Ftran() => _lu.Ftran(NextColumn());

    [Benchmark]
    public void Btran() => _lu.Btran(NextColumn());

    /// <summary>With its solve, and its share of the refactoring that the updates bring on.</summary>
    [Benchmark]
    public void Replace()
    {
        _lu.FtranEntering(NextColumn());
        int position = _vector.Nonzeros[0];
        foreach (int candidate in _vector.Nonzeros)
        {
            if (Math.Abs(_vector.Values[candidate]) > Math.Abs(_vector.Values[position])) position = candidate;
        }

        LuUpdate outcome = _lu.Replace(position, _vector.Values[position]);
        if (outcome != LuUpdate.Refused) _columns.Basis[position] = _next;
        if (outcome != LuUpdate.Done || _lu.ShouldRefactor()) Factor();
    }

    private IndexedVector NextColumn()
    {
        _next = (_next + 1) % _columns.Count;
        _columns.Load(_next, _vector);
        return _vector;
    }
}
