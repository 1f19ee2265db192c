namespace BatchSolver.Methods.Projection;

/// <summary>
/// Between Rosen's rule and the cone projection: release the constraint that lengthens r most, provided that it lengthens r by
/// a good share. Most of the cone projection's updates buy almost no steepness and are undone a few steps later.
/// </summary>
internal sealed class SelectiveRule(Projector projector, SolveContext context) : OneAtATimeRule(projector, context)
{
    // The share by which a release must raise ‖r‖².
    private static double Worthwhile => Knob.J > 0 ? Knob.J : 0.2;

    private readonly ViolatedConstraints _violated = new(projector);
    private readonly IndexSet? _negative = projector.TracksRates ? new IndexSet(projector.Polytope.Size) : null;

    public override bool KeepsDirectionFeasible => true;

    protected override bool TryAddViolated() => _violated.TryAddWorst();

    protected override int ChooseLeaving()
    {
        ReadOnlySpan<double> multipliers = Projector.Solution;
        ReadOnlySpan<sbyte> signs = Projector.WorkingSet.Signs;
        double best = Worthwhile * Projector.Norm * Projector.Norm, zero = Zero;
        int leaving = -1;
        foreach (int k in Suspects())
        {
            // Releasing adds δ² / weight to ‖r‖², and no weight is below 1.
            double delta = multipliers[k] * signs[k];
            if (!((delta < -zero) & (delta * delta > best))) continue;
            double gain = delta * delta / Projector.Weight(k);
            if (gain > best) (leaving, best) = (k, gain);
        }

        return leaving;
    }

    /// <summary>Members, among them all with a negative multiplier.</summary>
    private ReadOnlySpan<int> Suspects()
    {
        if (_negative is null) return Projector.WorkingSet.Members;

        ReadOnlySpan<double> multipliers = Projector.Solution;
        ReadOnlySpan<sbyte> signs = Projector.WorkingSet.Signs;
        _negative.Keep(multipliers, signs, Projector.Changed);
        _violated.Note();
        Projector.ForgetChanges();
        return _negative.Items;
    }
}
