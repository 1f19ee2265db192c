namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>A square matrix whose column at each position is chosen from a pool of compressed columns.</summary>
internal readonly ref struct BasisColumns(int[] starts, int[] indices, double[] values, ReadOnlySpan<int> basis)
{
    private readonly ReadOnlySpan<int> _basis = basis;

    public ReadOnlySpan<int> Rows(int position)
    {
        int column = _basis[position];
        return indices.AsSpan(starts[column], starts[column + 1] - starts[column]);
    }

    public ReadOnlySpan<double> Values(int position)
    {
        int column = _basis[position];
        return values.AsSpan(starts[column], starts[column + 1] - starts[column]);
    }
}
