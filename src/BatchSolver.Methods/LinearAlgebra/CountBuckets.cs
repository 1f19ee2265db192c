using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>Rows or columns grouped by their number of entries, in doubly linked lists.</summary>
internal sealed class CountBuckets(int size)
{
    // Nodes [0, size) are the members, then comes one that ends every list, then a head for each count. So no link needs a test.
    private readonly int[] _next = new int[(2 * size) + 2], _previous = new int[(2 * size) + 2];

    /// <summary>What <see cref="First"/> and <see cref="Next"/> give at the end of a list.</summary>
    public int None => size;

    public void Clear(int largestCount) => _next.AsSpan(size + 1, largestCount + 1).Fill(size);

    public int First(int count) => _next[size + 1 + count];

    public int Next(int member) => _next[member];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int member, int count)
    {
        Unchecked<int> next = _next, previous = _previous;
        int head = size + 1 + count, first = next[head];
        next[member] = first;
        previous[member] = head;
        previous[first] = member;
        next[head] = member;
    }

    /// <summary>Removing a member twice does no harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int member)
    {
        Unchecked<int> next = _next, previous = _previous;
        int after = next[member], before = previous[member];
        next[before] = after;
        previous[after] = before;
        next[member] = previous[member] = member;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int member, int count)
    {
        Remove(member);
        Add(member, count);
    }
}
