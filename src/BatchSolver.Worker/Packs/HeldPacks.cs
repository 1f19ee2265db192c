namespace BatchSolver.Worker;

/// <summary>The packs whose leases this worker renews: from the claim until their last checkpoint is in the database.</summary>
internal sealed class HeldPacks
{
    private readonly Lock _lock = new();
    private readonly HashSet<HeldPack> _packs = [];
    private bool _closed;

    /// <summary>False once the worker is leaving; signing off then returns the pack.</summary>
    public bool TryAdd(HeldPack pack)
    {
        lock (_lock) return !_closed && _packs.Add(pack);
    }

    public void Remove(HeldPack pack)
    {
        lock (_lock) _packs.Remove(pack);
    }

    public HeldPack[] All()
    {
        lock (_lock) return [.. _packs];
    }

    /// <summary>Stops working on a pack and renewing its lease, and says whether it had runs left.</summary>
    public bool Abandon(HeldPack pack)
    {
        Remove(pack);
        return pack.Abandon();
    }

    public void HandBackAll()
    {
        lock (_lock) _closed = true;
        foreach (HeldPack pack in All()) pack.HandBack();
    }
}
