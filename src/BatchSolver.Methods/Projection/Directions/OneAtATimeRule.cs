namespace BatchSolver.Methods.Projection;

/// <summary>
/// A rule that picks single constraints to release. At a degenerate point such a rule can cycle or stall, as simplex does. The
/// cone projection can do neither, so it takes over until the point moves.
/// </summary>
internal abstract class OneAtATimeRule(Projector projector, SolveContext context) : DirectionRule
{
    private readonly CycleWatch _watch = new(projector.WorkingSet);
    private ConeProjection? _escape;

    protected Projector Projector { get; } = projector;

    protected SolveContext Context { get; } = context;

    protected bool IsEscaping { get; private set; }

    public sealed override void Moved()
    {
        _watch.Moved();
        _escape?.Moved();
        if (IsEscaping) Projector.ReportAllChanged();
        IsEscaping = false;
    }

    public sealed override void FindDirection()
    {
        while (!IsEscaping)
        {
            if (Context.IsInterrupted(out _)) return;
            if (Projector.IsNoisy) Projector.Refine();
            int leaving = ChooseLeaving();
            if (leaving < 0)
            {
                if (Projector.Norm <= Zero || !TryAddViolated()) return;
                continue;
            }

            IsEscaping = _watch.HasReturned() || _watch.Standstill > 2 * Projector.Polytope.Size;
            if (IsEscaping) Knob.Count[10]++;
            if (IsEscaping) Projector.ReportAllChanged();
            else Projector.Release(leaving);
        }

        _escape ??= new ConeProjection(Projector, Context);
        _escape.Zero = Zero;
        _escape.FindDirection();
    }

    /// <summary>The member to release now, or −1.</summary>
    protected abstract int ChooseLeaving();

    protected virtual bool TryAddViolated() => false;
}
