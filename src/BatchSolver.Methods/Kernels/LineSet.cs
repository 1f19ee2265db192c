using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.Kernels;

/// <summary>Some of the lines of vectors of one padded length. It costs what it holds to list and to clear.</summary>
internal sealed class LineSet(int length)
{
    private readonly int[] _items = new int[(length / Vectors.Line) + 1];
    private readonly byte[] _held = new byte[length / Vectors.Line];
    private int _count;

    public ReadOnlySpan<int> Items => _items.AsSpan(0, _count);

    private bool IsFull => _count == _held.Length;

    /// <summary>The start of a vector, checked to have every line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Origin(ReadOnlySpan<double> vector) => ref Vectors.First(vector[..length]);

    /// <summary>Becomes the lines that hold these entries; or all lines, where the entries are too many to be worth sorting out.</summary>
    public void Cover(ReadOnlySpan<int> entries)
    {
        if (entries.Length > _held.Length)
        {
            Fill();
            return;
        }

        Clear();
        foreach (int entry in entries) Add(entry / Vectors.Line);
    }

    public void UnionWith(LineSet other)
    {
        if (other.IsFull) Fill();
        else foreach (int line in other.Items) Add(line);
    }

    public void Fill()
    {
        if (IsFull) return;
        for (int line = 0; line < _held.Length; line++) _items[line] = line;
        _held.AsSpan().Fill(1);
        _count = _held.Length;
    }

    public void Clear()
    {
        if (_count > _held.Length / 16) Array.Clear(_held);
        else foreach (int line in Items) _held[line] = 0;
        _count = 0;
    }

    public Sieve Sift() => new(this);

    // No branch, since whether a line is new cannot be predicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int line)
    {
        _items[_count] = line;
        _count += 1 - _held[line];
        _held[line] = 1;
    }

    /// <summary>Drops lines during a pass over the set: pass each of its lines in order, then finish.</summary>
    internal ref struct Sieve(LineSet set)
    {
        private readonly int[] _items = set._items;
        private readonly byte[] _held = set._held;
        private int _kept;

        public readonly ReadOnlySpan<int> Lines => set.Items;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Pass(int line, bool keep)
        {
            _items[_kept] = line;
            _kept += _held[line] = keep ? (byte)1 : (byte)0;
        }

        public readonly void Finish() => set._count = _kept;
    }
}
