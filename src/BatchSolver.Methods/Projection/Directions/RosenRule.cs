namespace BatchSolver.Methods.Projection;

/// <summary>Rosen's rule: only when r = 0, release the constraint with the most negative multiplier.</summary>
/// <param name="projector">The engine.</param>
/// <param name="context">The solve.</param>
/// <param name="asGiven">Whether to compare the multipliers of the rows as given, and not of the unit normals.</param>
internal sealed class RosenRule(Projector projector, SolveContext context, bool asGiven) : DirectionRule
{
    private readonly CycleWatch _watch = new(projector.WorkingSet);

    // At a degenerate vertex the rule can cycle or stall, as simplex does. The cone projection can do neither, so it finds the way out.
    private readonly ConeProjection _escape = new(projector, context);
    private bool _isEscaping;

    public override bool KeepsDirectionFeasible => _isEscaping;

    public override void Moved()
    {
        _watch.Moved();
        _escape.Moved();
        _isEscaping = false;
    }

    public override void FindDirection()
    {
        while (!_isEscaping && !context.IsInterrupted(out _))
        {
            if (projector.IsNoisy) projector.Refine();
            int leaving = projector.Norm > Zero ? -1 : MostNegative();
            if (leaving < 0) return;

            _isEscaping = _watch.HasReturned() || _watch.Standstill > projector.Polytope.Variables;
            if (_isEscaping) projector.Refine();
            else projector.Release(leaving);
        }

        _escape.Zero = Zero;
        _escape.FindDirection();
    }

    private int MostNegative()
    {
        Polytope polytope = projector.Polytope;
        ReadOnlySpan<double> multipliers = projector.Solution;
        ReadOnlySpan<sbyte> signs = projector.WorkingSet.Signs;
        int leaving = -1;
        double lowest = 0;
        foreach (int k in projector.WorkingSet.Members)
        {
            double delta = multipliers[k] * signs[k];
            if (delta >= -Zero) continue;
            if (asGiven && k >= polytope.Variables) delta *= polytope.Metric.Rows[k - polytope.Variables];
            if (delta < lowest) (leaving, lowest) = (k, delta);
        }

        context.CountWork(projector.WorkingSet.Count);
        return leaving;
    }
}
