namespace BatchSolver.Methods.Simplex;

/// <summary>A sum of products as if in twice the precision. Refinement needs it to mend a small value among large ones.</summary>
internal struct CompensatedSum
{
    private double _sum, _lost;

    public readonly double Value => _sum + _lost;

    public void Add(double left, double right)
    {
        double product = left * right, sum = _sum + product, taken = sum - _sum;
        _lost += Math.FusedMultiplyAdd(left, right, -product) + (_sum - (sum - taken)) + (product - taken);
        _sum = sum;
    }
}
