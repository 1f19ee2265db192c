using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// Chooses the entering variable of the primal method: the greatest squared reduced cost over a weight. For steepest edge the
/// weight is the squared length of the variable's edge in the reference variables, those that were nonbasic at the start
/// (Forrest and Goldfarb's projected form, which needs no solves to set up). For Dantzig's rule it is 1.
/// </summary>
internal sealed class PrimalPricing(Tableau tableau, bool steepest)
{
    /// <summary>The update of a weight can cancel, even to below zero.</summary>
    private const double SmallestWeight = 1e-6;

    /// <summary>What starting on a row or a column costs, in entries.</summary>
    private const int LineOverhead = 6;

    private readonly MeritTable _merits = new(tableau.Form.Variables);
    private readonly double[] _weights = new double[tableau.Form.Variables], _isReference = new double[tableau.Form.Variables];
    private readonly IndexedVector _edge = new(tableau.Form.Rows), _products = new(tableau.Form.Variables);
    private readonly int[] _lastVariables = [.. Enumerable.Range(tableau.Form.Variables & ~3, tableau.Form.Variables & 3)];

    public double Tolerance { get; set; }

    /// <summary>How many variables are updated four at a time: none unless the pivot row is dense.</summary>
    private int VectorPart => tableau.Row.IsDense ? _weights.Length & ~3 : 0;

    public void ResetWeights()
    {
        Array.Fill(_weights, 1);
        for (int j = 0; j < _isReference.Length; j++) _isReference[j] = tableau.PositionOf[j] == Tableau.Nonbasic ? 1 : 0;
    }

    public void RateAll()
    {
        for (int j = 0; j < _weights.Length; j++) Rate(j);
    }

    public void Rate(int variable) =>
        _merits.Set(variable, Merit(tableau.Freedoms[variable], tableau.ReducedCosts[variable], _weights[variable], Tolerance));

    /// <summary>Passes a variable over until its reduced cost changes.</summary>
    public void Reject(int variable) => _merits.Set(variable, 0);

    /// <summary>The entering variable, or <see cref="MeritTable.None"/>.</summary>
    public int Choose() => _merits.Best();

    /// <summary>Solves for what the weights' update needs, while the factors are still the old ones.</summary>
    public void PrepareUpdate(int entering)
    {
        if (!steepest) return;
        _edge.Clear();
        Unchecked<double> column = tableau.Column.Values, isReference = _isReference, edge = _edge.Values;
        Unchecked<int> basis = tableau.Basis, listed = _edge.Indices;
        int count = 0;
        foreach (int i in tableau.Column.Nonzeros)
        {
            double share = isReference[basis[i]];
            edge[listed[count] = i] = share * column[i];
            count += share > 0 ? 1 : 0;
        }

        _edge.Count = count;
        _weights[entering] = _isReference[entering] + _edge.SquaredNorm();
        tableau.Lu.Btran(_edge);
    }

    /// <summary>Updates the weights for a pivot, before the exchange.</summary>
    public void UpdateWeights(int entering, int leaving, double pivot)
    {
        if (!steepest) return;
        MultiplyEdge();
        Unchecked<double> rates = tableau.Row.Values, weights = _weights, isReference = _isReference, products = _products.Values;
        double enteringWeight = weights[entering], enteringShare = isReference[entering], inverse = 1 / pivot;
        int done = VectorPart;
        for (int j = 0; j < done; j += 4)
        {
            Vector256<double> ratio = Four(rates, j) * inverse, least = Four(isReference, j) + (enteringShare * ratio * ratio);
            Vector256<double> weight = Four(weights, j) + (ratio * ((ratio * enteringWeight) - (2 * Four(products, j))));
            Vector256.MaxNative(weight, Vector256.MaxNative(least, Vector256.Create(SmallestWeight))).StoreUnsafe(ref weights[j]);
        }

        foreach (int j in RowFrom(done))
        {
            double ratio = rates[j] * inverse, least = isReference[j] + (enteringShare * ratio * ratio);
            double weight = weights[j] + (ratio * ((ratio * enteringWeight) - (2 * products[j])));
            weights[j] = double.MaxNative(weight, double.MaxNative(least, SmallestWeight));
        }

        weights[leaving] = Math.Max(SmallestWeight, enteringWeight * inverse * inverse);
        tableau.Work += 3 * tableau.Row.Count;
    }

    /// <summary>Subtracts a multiple of the pivot row from the reduced costs.</summary>
    public void Move(double step)
    {
        Unchecked<double> rates = tableau.Row.Values, reducedCosts = tableau.ReducedCosts, weights = _weights;
        Unchecked<Freedom> freedoms = tableau.Freedoms;
        var merits = new MeritTable.Writer(_merits);
        double tolerance = Tolerance;
        int done = VectorPart;
        for (int j = 0; j < done; j += 4)
        {
            Vector256<double> reduced = Four(reducedCosts, j) - (step * Four(rates, j));
            Vector256<double> gains = FreedomTests.AllowFour(ref freedoms[j], -reduced, Vector256.Create(tolerance));
            reduced.StoreUnsafe(ref reducedCosts[j]);
            merits.SetFour(j, gains & Vector256.MinNative(reduced * reduced / Four(weights, j), Vector256.Create(double.MaxValue)));
        }

        foreach (int j in RowFrom(done)) merits.Set(j, Merit(freedoms[j], reducedCosts[j] -= step * rates[j], weights[j], tolerance));
        tableau.Work += 2 * tableau.Row.Count;
    }

    /// <summary>Multiplies the edge with at least the columns of the pivot row: by rows, or one by one if they are few.</summary>
    private void MultiplyEdge()
    {
        long byColumns = tableau.Row.Count * (LineOverhead + (long)(tableau.Form.Indices.Length / tableau.Form.Variables));
        if (tableau.Movable.Cost(_edge) + ((long)LineOverhead * _edge.Count) < byColumns)
        {
            tableau.Work += tableau.Movable.Compute(_edge, _products);
            return;
        }

        _products.Clear();
        foreach (int variable in tableau.Row.Nonzeros) _products.Insert(variable, tableau.Dot(variable, _edge.Values));
        tableau.Work += byColumns;
    }

    /// <summary>The pivot row's variables that the vector part has left.</summary>
    private ReadOnlySpan<int> RowFrom(int done) => done == 0 ? tableau.Row.Nonzeros : _lastVariables;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Four(Unchecked<double> numbers, int first) => Vector256.LoadUnsafe(ref numbers[first]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Merit(Freedom freedom, double reducedCost, double weight, double tolerance) =>
        Lanes.IfAbove(freedom.Gain(reducedCost), tolerance, double.MinNative(reducedCost * reducedCost / weight, double.MaxValue));
}
