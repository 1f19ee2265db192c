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

    private readonly MeritTable _merits = new(tableau.Form.Variables);
    private readonly double[] _weights = new double[tableau.Form.Variables], _isReference = new double[tableau.Form.Variables];
    private readonly IndexedVector _edge = new(tableau.Form.Rows);

    public double Tolerance { get; set; }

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
        foreach (int i in tableau.Column.Nonzeros) _edge.Insert(i, tableau.Column.Values[i] * _isReference[tableau.Basis[i]]);
        _weights[entering] = _isReference[entering] + _edge.SquaredNorm();
        tableau.Lu.Btran(_edge);
    }

    /// <summary>Updates the weights for a pivot, before the exchange.</summary>
    public void UpdateWeights(int entering, int leaving, double pivot)
    {
        if (!steepest) return;
        Unchecked<int> variables = tableau.Row.Indices, starts = tableau.Form.Starts, rows = tableau.Form.Indices;
        Unchecked<double> rates = tableau.Row.Values, weights = _weights, isReference = _isReference;
        Unchecked<double> entries = tableau.Form.Entries, edge = _edge.Values;
        double enteringWeight = weights[entering], enteringShare = isReference[entering], inverse = 1 / pivot;
        long work = 0;
        for (int k = 0, count = tableau.Row.Count; k < count; k++)
        {
            int variable = variables[k], start = starts[variable], end = starts[variable + 1];
            double ratio = rates[variable] * inverse, product = 0;
            for (int e = start; e < end; e++) product += entries[e] * edge[rows[e]];
            double least = double.MaxNative(isReference[variable] + (enteringShare * ratio * ratio), SmallestWeight);
            weights[variable] = double.MaxNative(weights[variable] + (ratio * ((ratio * enteringWeight) - (2 * product))), least);
            work += end - start + 3;
        }

        weights[leaving] = Math.Max(SmallestWeight, enteringWeight * inverse * inverse);
        tableau.Work += work;
    }

    /// <summary>Subtracts a multiple of the pivot row from the reduced costs.</summary>
    public void Move(double step)
    {
        Unchecked<int> variables = tableau.Row.Indices;
        Unchecked<double> rates = tableau.Row.Values, reducedCosts = tableau.ReducedCosts, weights = _weights;
        Unchecked<Freedom> freedoms = tableau.Freedoms;
        var merits = new MeritTable.Writer(_merits);
        double tolerance = Tolerance;
        for (int k = 0, count = tableau.Row.Count; k < count; k++)
        {
            int variable = variables[k];
            merits.Set(variable, Merit(freedoms[variable], reducedCosts[variable] -= step * rates[variable], weights[variable], tolerance));
        }

        tableau.Work += 2 * tableau.Row.Count;
    }

    private static double Merit(Freedom freedom, double reducedCost, double weight, double tolerance) => Lanes.IfAbove(
        freedom.Allows(-reducedCost) * Math.Abs(reducedCost), tolerance, double.MinNative(reducedCost * reducedCost / weight, double.MaxValue));
}
