using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>Sparse rows or columns stored end to end. Only the last, open line can grow.</summary>
internal sealed class PackedLines(int maxLines)
{
    private int[] _indices = [];
    private double[] _values = [];

    public int[] Starts { get; } = new int[maxLines + 2];

    public int[] Indices => _indices;

    public double[] Values => _values;

    public int LineCount { get; private set; }

    /// <summary>The number of entries, those of the open line included.</summary>
    public int End { get; set; }

    public void Clear() => LineCount = End = 0;

    /// <summary>Makes room for further entries; <see cref="Append"/> relies on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int entries)
    {
        if (End + entries > _indices.Length) Grow(End + entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int index, double value)
    {
        int end = End;
        _indices[end] = index;
        _values[end] = value;
        End = end + 1;
    }

    public void CloseLine() => Starts[++LineCount] = End;

    public void DiscardOpenLine() => End = Starts[LineCount];

    public void Renumber(int[] newIndex)
    {
        Unchecked<int> renamed = newIndex;
        foreach (ref int index in _indices.AsSpan(0, End)) index = renamed[index];
    }

    private void Grow(int needed)
    {
        int capacity = (int)Math.Min(Array.MaxLength, (2L * needed) + 64);
        ArrayGrowth.Grow(ref _indices, End, capacity);
        ArrayGrowth.Grow(ref _values, End, capacity);
    }
}
