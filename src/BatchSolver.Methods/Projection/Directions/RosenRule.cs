namespace BatchSolver.Methods.Projection;

/// <summary>Rosen's rule: only when r = 0, release the constraint with the most negative multiplier.</summary>
/// <param name="projector">The engine.</param>
/// <param name="context">The solve.</param>
/// <param name="asGiven">Whether to compare the multipliers of the rows as given, and not of the unit normals.</param>
internal sealed class RosenRule(Projector projector, SolveContext context, bool asGiven) : OneAtATimeRule(projector, context)
{
    public override bool KeepsDirectionFeasible => IsEscaping;

    protected override int ChooseLeaving()
    {
        if (Projector.Norm > Zero) return -1;

        Polytope polytope = Projector.Polytope;
        ReadOnlySpan<double> multipliers = Projector.Solution;
        ReadOnlySpan<sbyte> signs = Projector.WorkingSet.Signs;
        int leaving = -1;
        double lowest = 0, zero = Zero;
        foreach (int k in Projector.WorkingSet.Members)
        {
            double delta = multipliers[k] * signs[k];
            if (delta >= -zero) continue;
            if (asGiven && k >= polytope.Variables) delta *= polytope.Metric.Rows[k - polytope.Variables];
            if (delta < lowest) (leaving, lowest) = (k, delta);
        }

        Context.CountWork(Projector.WorkingSet.Count);
        return leaving;
    }
}
