using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Tests.LinearAlgebra;

/// <summary>Seeded columns to build bases from: the unit columns, then a regular matrix, then further columns.</summary>
internal sealed class ColumnPool
{
    private readonly int[] _starts, _rows;
    private readonly double[] _values;

    public ColumnPool(int order, int entriesPerColumn, int denseLines, Random random)
    {
        List<int> starts = [0], rows = [];
        List<double> values = [];
        for (int j = 0; j < 4 * order; j++)
        {
            var column = new SortedDictionary<int, double>();
            int extra = j < order ? 0 : j % order < denseLines ? 2 * order : random.Next(entriesPerColumn + 1);
            for (int k = 0; k < extra; k++) column[random.Next(order)] = random.NextDouble() - 0.5;
            for (int i = 0; j >= order && i < denseLines; i++) column[order - 1 - i] = random.NextDouble() - 0.5;
            column[j % order] = 1 + random.NextDouble();
            rows.AddRange(column.Keys);
            values.AddRange(column.Values);
            starts.Add(rows.Count);
        }

        (_starts, _rows, _values) = ([.. starts], [.. rows], [.. values]);
        Basis = [.. Enumerable.Range(order, order)];
        random.Shuffle(Basis);
    }

    public int[] Basis { get; }

    public int Count => _starts.Length - 1;

    public bool Factor(SparseLu lu) => lu.Factor(_starts, _rows, _values, Basis);

    public void Load(int column, IndexedVector vector) =>
        vector.Load(_rows.AsSpan(_starts[column].._starts[column + 1]), _values.AsSpan(_starts[column].._starts[column + 1]));

    public double[] Multiply(double[] vector, bool transposed)
    {
        var product = new double[Basis.Length];
        for (int position = 0; position < Basis.Length; position++)
        {
            for (int k = _starts[Basis[position]]; k < _starts[Basis[position] + 1]; k++)
            {
                if (transposed) product[position] += _values[k] * vector[_rows[k]];
                else product[_rows[k]] += _values[k] * vector[position];
            }
        }

        return product;
    }
}
