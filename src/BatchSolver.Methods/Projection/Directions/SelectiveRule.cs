namespace BatchSolver.Methods.Projection;

/// <summary>
/// Between Rosen's rule and the cone projection: release the constraint that lengthens r most, provided that it lengthens r by
/// a good share. Most of the cone projection's updates buy almost no steepness, and are undone a few steps later.
/// </summary>
internal sealed class SelectiveRule(Projector projector) : OneAtATimeRule(projector)
{
    // The share by which a release must raise ‖r‖². The cost of a solve is nearly the same from 0.1 up.
    private const double Worthwhile = 0.25;

    public override bool KeepsDirectionFeasible => true;

    protected override int ChooseLeaving() => Projector.MostGainful(Zero, Worthwhile * Projector.Norm * Projector.Norm);
}
