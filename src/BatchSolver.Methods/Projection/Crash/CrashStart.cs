using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// Makes a working set of an estimate's tight constraints, without moving the point. They are seldom independent, so it
/// keeps those that can carry the estimated multipliers y with their right signs.
/// </summary>
internal sealed class CrashStart(SparseProjector projector, Estimate estimate, SolveContext context)
{
    // An exchange on a smaller share would spoil W. An estimated multiplier may turn negative by the allowance.
    private const double LeastShare = 1e-5, Allowance = 1e-7;

    // So many samples give a weight to within about a third.
    private const int WeightSamples = 24;
    private const int MostFactorisations = 8;

    private readonly Polytope _polytope = projector.Polytope;
    private readonly WorkingSet _workingSet = projector.WorkingSet;
    private readonly double[] _y = new double[projector.Polytope.Size];
    private readonly sbyte[] _sides = new sbyte[projector.Polytope.Size];

    /// <summary>What a unit of the artificial variable is worth to the objective, by the estimate.</summary>
    public double ArtificialPrice { get; private set; }

    /// <summary>Mostly takes one factorisation of the engine's system, however many constraints join.</summary>
    public void FillWorkingSet()
    {
        ReadMultipliers();
        ReadSides();
        int[] rows = [.. Enumerable.Range(0, _polytope.Rows).Where(i => estimate.RowSides[i] != 0)];
        if (rows.Length > 0) DropDependent(rows);
        for (int k = 0; k < _sides.Length; k++)
        {
            if (_sides[k] != 0) _workingSet.Add(k, _sides[k]);
        }

        context.CountUpdates(_workingSet.Count, 0);
        double[] weights = FactorAndWeigh();
        for (int count = 1; count < MostFactorisations && TryDropNearlyDependent(weights); count++)
            weights = FactorAndWeigh();
        projector.SetWeights(weights);
        projector.KeepsFactors = true;
    }

    private double[] FactorAndWeigh()
    {
        projector.Aim(objectiveWeight: 1);
        var weights = new double[_polytope.Size];
        foreach (double[] sample in projector.SampleMultipliers(WeightSamples))
        {
            foreach (int k in _workingSet.Members) weights[k] += sample[k] * sample[k] / WeightSamples;
        }

        return weights;
    }

    private bool TryDropNearlyDependent(double[] weights)
    {
        int[] suspects = Array.FindAll(_workingSet.Members.ToArray(), k => weights[k] > NearDependence.LargestWeight);
        if (suspects.Length == 0) return false;

        double[][] samples =
            [.. projector.SampleMultipliers(WeightSamples).Select(sample => Array.ConvertAll(suspects, k => sample[k]))];
        List<int> culprits = NearDependence.Culprits(samples);
        foreach (int place in culprits) _workingSet.Remove(suspects[place]);
        context.CountUpdates(0, culprits.Count);
        return culprits.Count > 0;
    }

    private void ReadMultipliers()
    {
        LinearProgram problem = _polytope.Source;
        SparseMatrix matrix = problem.Matrix;
        Span<double> rows = _y.AsSpan(_polytope.Variables, _polytope.Rows);
        for (int i = 0; i < rows.Length; i++)
            rows[i] = estimate.Duals[i] * _polytope.CostScale / _polytope.Metric.Rows[i];
        for (int j = 0; j < problem.ColumnCount; j++)
        {
            double reducedCost = problem.Objective[j];
            for (int k = matrix.Starts[j]; k < matrix.Starts[j + 1]; k++)
                reducedCost -= matrix.Entries[k] * estimate.Duals[matrix.Indices[k]];
            _y[j] = reducedCost * _polytope.CostScale * _polytope.Metric.Columns[j];
        }

        if (_polytope.Artificial is { } artificial) ArtificialPrice = -Vectors.Dot(artificial.Entries, rows);
    }

    private void ReadSides()
    {
        estimate.RowSides.CopyTo(_sides, _polytope.Variables);
        for (int j = 0; j < _polytope.Source.ColumnCount; j++)
            _sides[j] = (sbyte)(_polytope.Slack(j, -1) <= 0 ? -1 : _polytope.Slack(j, 1) <= 0 ? 1 : 0);
    }

    private void DropDependent(int[] rows)
    {
        int[] free = [.. Enumerable.Range(0, _polytope.Source.ColumnCount).Where(j => _sides[j] == 0)];
        var tight = new TightRows(_polytope, rows, free, context);
        int[] dependent = [.. tight.Units.Where(tight.IsDependent)];
        foreach (int k in dependent) _sides[k] = 0;
        foreach (int k in dependent)
        {
            if (_y[k] != 0 && tight.IsDependent(k) && !context.IsInterrupted(out _)) HandOver(k, tight);
        }

        foreach (int k in tight.Units.Where(tight.IsDependent)) _sides[k] = 0;
    }

    /// <summary>
    /// Hands a dependent row's multiplier to the constraints that make up its normal. If one of theirs falls to zero on
    /// the way, the row takes that one's place and keeps the rest.
    /// </summary>
    private void HandOver(int row, TightRows tight)
    {
        List<int> others = tight.Express(row);
        double amount = _y[row];
        (int vanished, double part) = FirstToVanish(others, tight.Shares, amount);
        foreach (int k in others) _y[k] += part * amount * tight.Shares[k];
        if (vanished < 0 || !tight.TryExchange(row, vanished)) return;

        _sides[row] = estimate.RowSides[row - _polytope.Variables];
        _sides[vanished] = 0;
    }

    /// <summary>
    /// Harris's two passes: of those that vanish at about the same part, the one with the largest share.
    /// </summary>
    private (int Constraint, double Part) FirstToVanish(List<int> others, ReadOnlySpan<double> shares, double amount)
    {
        double most = 1, fastest = LeastShare * Math.Abs(amount);
        foreach (int k in others)
        {
            double fall = -amount * shares[k] * _sides[k], left = Math.Max(_y[k] * _sides[k], 0);
            if (fall > fastest && !_polytope.IsEquality(k)) most = Math.Min(most, (left + Allowance) / fall);
        }

        (int Constraint, double Part) first = (-1, 1);
        if (most == 1) return first;
        foreach (int k in others)
        {
            double fall = -amount * shares[k] * _sides[k], left = Math.Max(_y[k] * _sides[k], 0);
            if (fall <= fastest || left > most * fall || _polytope.IsEquality(k)) continue;
            first = (k, left / fall);
            fastest = fall;
        }

        return first;
    }
}
