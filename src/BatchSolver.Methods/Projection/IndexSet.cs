namespace BatchSolver.Methods.Projection;

/// <summary>A set of small integers that costs what it holds to list and to clear.</summary>
internal sealed class IndexSet(int capacity)
{
    private readonly int[] _items = new int[capacity + 1];
    private readonly byte[] _held = new byte[capacity];

    public int Capacity => _held.Length;

    public int Count { get; private set; }

    public ReadOnlySpan<int> Items => _items.AsSpan(0, Count);

    public int this[int position] => _items[position];

    public void Add(int item)
    {
        // No branch, since whether an item is new cannot be predicted.
        _items[Count] = item;
        Count += 1 - _held[item];
        _held[item] = 1;
    }

    public void Fill()
    {
        for (int item = 0; item < _held.Length; item++) _items[item] = item;
        _held.AsSpan().Fill(1);
        Count = _held.Length;
    }

    /// <summary>Keeps and adds the items whose number, times its sign, is negative.</summary>
    public void Keep(ReadOnlySpan<double> numbers, ReadOnlySpan<sbyte> signs, ReadOnlySpan<int> newcomers)
    {
        int count = 0;
        foreach (int item in Items)
        {
            _items[count] = item;
            count += _held[item] = numbers[item] * signs[item] < 0 ? (byte)1 : (byte)0;
        }

        foreach (int item in newcomers)
        {
            byte isNegative = numbers[item] * signs[item] < 0 ? (byte)1 : (byte)0;
            _items[count] = item;
            count += isNegative & ~_held[item];
            _held[item] |= isNegative;
        }

        Count = count;
    }

    /// <summary>The last item takes the place of the removed one.</summary>
    public void RemoveAt(int position)
    {
        _held[_items[position]] = 0;
        _items[position] = _items[--Count];
    }

    public void Clear()
    {
        foreach (int item in Items) _held[item] = 0;
        Count = 0;
    }
}
