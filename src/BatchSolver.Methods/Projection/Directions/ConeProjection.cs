namespace BatchSolver.Methods.Projection;

/// <summary>
/// The modified method's direction: c projected on the cone of feasible directions (the paper's problem A). That is a
/// non-negative least-squares problem, solved here as Lawson and Hanson do, warm from the last working set and multipliers y.
/// </summary>
internal sealed class ConeProjection(Projector projector, SolveContext context) : DirectionRule
{
    // In exact arithmetic the search cannot cycle. Under rounding it can, so each time a constraint is released again at the same
    // point, its multiplier must be this much more negative.
    private const double Reluctance = 4;

    private readonly WorkingSet _workingSet = projector.WorkingSet;
    private readonly double[] _y = new double[projector.Polytope.Size];
    private readonly (int Point, int Count)[] _releases = new (int, int)[projector.Polytope.Size];
    private readonly ViolatedConstraints _violated = new(projector);
    private int _point;

    public override bool KeepsDirectionFeasible => true;

    public override void Moved() => _point++;

    public override void FindDirection()
    {
        while (!context.IsInterrupted(out _))
        {
            (int leaving, double share) = FirstToReachZero();
            if (leaving >= 0)
            {
                MoveToward(share);
                Release(leaving);
                continue;
            }

            AcceptMultipliers();
            if (projector.IsNoisy) projector.Refine();
            else if (projector.Norm <= Zero || !_violated.TryAddWorst()) return;
        }
    }

    /// <summary>The first inequality whose y reaches 0 on the way from y to δ, and the share of the way at which it does.</summary>
    private (int Constraint, double Share) FirstToReachZero()
    {
        ReadOnlySpan<double> multipliers = projector.Solution;
        ReadOnlySpan<sbyte> signs = _workingSet.Signs;
        double zero = Zero * Math.Max(1, projector.Norm), share = 1, deepest = 0;
        int first = -1;
        foreach (int k in projector.Changed)
        {
            double delta = multipliers[k] * signs[k];
            if (delta >= -zero || (_releases[k].Point == _point && delta >= -zero * Math.Pow(Reluctance, _releases[k].Count))) continue;

            double reached = _y[k] / (_y[k] - delta);
            if (reached < share || (reached == share && delta < deepest)) (first, share, deepest) = (k, reached, delta);
        }

        return (first, share);
    }

    private void MoveToward(double share)
    {
        if (share == 0) return;
        ReadOnlySpan<double> multipliers = projector.Solution;
        ReadOnlySpan<sbyte> signs = _workingSet.Signs;
        foreach (int k in projector.Changed) _y[k] = double.MaxNative(_y[k] + (share * ((multipliers[k] * signs[k]) - _y[k])), 0);
    }

    private void Release(int constraint)
    {
        _releases[constraint] = (_point, _releases[constraint].Point == _point ? _releases[constraint].Count + 1 : 1);
        _y[constraint] = 0;
        projector.Release(constraint);
    }

    /// <summary>Sets y to δ, and notes the tight constraints that the changes have turned r against.</summary>
    private void AcceptMultipliers()
    {
        ReadOnlySpan<double> solution = projector.Solution;
        ReadOnlySpan<sbyte> signs = _workingSet.Signs;
        foreach (int k in projector.Changed) _y[k] = double.MaxNative(solution[k] * signs[k], 0);
        _violated.Note();
        projector.ForgetChanges();
    }
}
