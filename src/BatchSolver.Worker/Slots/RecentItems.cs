namespace BatchSolver.Worker;

/// <summary>Keeps the most recently used items up to a total weight. The newest always stays, however heavy.</summary>
internal sealed class RecentItems<TKey, TItem>(long capacity)
    where TKey : notnull
    where TItem : class
{
    private readonly OrderedDictionary<TKey, (TItem Item, long Weight)> _items = [];
    private readonly Lock _lock = new();
    private long _weight;

    public TItem? Find(TKey key)
    {
        lock (_lock)
        {
            if (!_items.Remove(key, out (TItem Item, long Weight) found)) return null;
            _items.Add(key, found);
            return found.Item;
        }
    }

    public void Add(TKey key, TItem item, long weight)
    {
        lock (_lock)
        {
            if (!_items.TryAdd(key, (item, weight))) return;
            for (_weight += weight; _weight > capacity && _items.Count > 1; _items.RemoveAt(0)) _weight -= _items.GetAt(0).Value.Weight;
        }
    }
}
