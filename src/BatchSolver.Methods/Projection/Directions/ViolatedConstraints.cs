namespace BatchSolver.Methods.Projection;

/// <summary>
/// The tight constraints outside the working set that r runs into. It sees only the rates that an engine reports as changed;
/// what it misses, the ratio test finds as a step of zero length.
/// </summary>
internal sealed class ViolatedConstraints(Projector projector)
{
    private readonly IndexSet? _suspects = projector.TracksRates ? new IndexSet(projector.Polytope.Size) : null;

    /// <summary>Looks at the engine's changes. Call it before they are forgotten.</summary>
    public void Note()
    {
        if (_suspects is null) return;
        Polytope polytope = projector.Polytope;
        ReadOnlySpan<double> rates = projector.Solution, values = polytope.Values, lower = polytope.Lower, upper = polytope.Upper;
        ReadOnlySpan<sbyte> sides = projector.WorkingSet.Sides;
        foreach (int k in projector.Changed)
        {
            // No short circuits: the parts are unpredictable, and the whole is nearly always false.
            bool above = (rates[k] > 0) & (upper[k] - values[k] <= Tolerance.Slack), below = (rates[k] < 0) & (values[k] - lower[k] <= Tolerance.Slack);
            if ((above | below) & (sides[k] == 0)) _suspects.Add(k);
        }
    }

    /// <summary>Adds the most violated one. False where there is none, and true also where r was refined to decide.</summary>
    public bool TryAddWorst()
    {
        for (int entering; (entering = Worst()) >= 0;)
        {
            if (projector.TryAdd(entering, Math.Sign(projector.Solution[entering]))) return true;
            if (!projector.IsRefined)
            {
                projector.Refine();
                return true;
            }

            projector.Ignore(entering);
        }

        return false;
    }

    private int Worst()
    {
        if (_suspects is null) return -1;
        ReadOnlySpan<double> rates = projector.Solution;
        double least = Tolerance.Violating * projector.Norm, fastest = 0;
        int worst = -1;
        for (int position = _suspects.Count - 1; position >= 0; position--)
        {
            int k = _suspects[position];
            double speed = Math.Abs(rates[k]);
            if (speed <= least || projector.WorkingSet.Contains(k) || projector.Polytope.Slack(k, rates[k] > 0 ? 1 : -1) > Tolerance.Slack)
            {
                _suspects.RemoveAt(position);
                continue;
            }

            if (speed > fastest) (worst, fastest) = (k, speed);
        }

        return worst;
    }
}
