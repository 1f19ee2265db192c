namespace BatchSolver.Methods.Projection;

/// <summary>Notices, by Brent's method, a working set that comes back while the point stands still.</summary>
internal sealed class CycleWatch(WorkingSet workingSet)
{
    private ulong _remembered;
    private long _seen;

    /// <summary>How many working sets have been shown since the point last moved.</summary>
    public long Standstill => _seen;

    public void Moved() => _seen = 0;

    public bool HasReturned()
    {
        bool returned = _seen > 0 && workingSet.Fingerprint == _remembered;
        if (long.IsPow2(++_seen)) _remembered = workingSet.Fingerprint;
        return returned;
    }
}
