namespace BatchSolver.Methods.Projection;

/// <summary>
/// The paper's rule as printed: release every negative multiplier and take none back. Its direction may run into a constraint
/// just released, which costs an iteration of zero length, and it may cycle.
/// </summary>
internal sealed class ReleaseAllRule(Projector projector, SolveContext context) : DirectionRule
{
    private readonly CycleWatch _watch = new(projector.WorkingSet);
    private readonly int[] _negative = new int[projector.Polytope.Variables];
    private bool _isStuck;

    public override bool KeepsDirectionFeasible => false;

    public override bool IsStuck => _isStuck;

    public override void Moved() => _watch.Moved();

    public override void FindDirection()
    {
        for (bool isFirstRound = true; !context.IsInterrupted(out _); isFirstRound = false)
        {
            if (projector.IsNoisy) projector.Refine();
            int count = 0;
            foreach (int k in projector.WorkingSet.Members)
            {
                if (projector.Solution[k] * projector.WorkingSet.Signs[k] < -Zero) _negative[count++] = k;
            }

            if (count == 0) return;
            _isStuck |= isFirstRound && _watch.HasReturned();
            foreach (int k in _negative.AsSpan(0, count))
            {
                if (projector.WorkingSet.Contains(k)) projector.Release(k);
            }
        }
    }
}
