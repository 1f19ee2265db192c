using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>
/// Sparse rows or columns that can all grow. A full line moves to the end with twice the room, so the space left behind never
/// exceeds the space in use.
/// </summary>
internal sealed class GrowableLines(int lineCount, bool hasValues)
{
    private int[] _indices = [];
    private double[] _values = [];
    private int _used;

    public Extent[] Lines { get; } = new Extent[lineCount];

    public int[] Indices => _indices;

    public double[] Values => _values;

    public void Clear() => _used = 0;

    /// <summary>Starts a line afresh, empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(int line, int room)
    {
        if (_used + room > _indices.Length) Grow(_used + room);
        Lines[line] = new Extent { Start = _used, End = _used, Limit = _used + room };
        _used += room;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int line, int entries)
    {
        ref Extent extent = ref Lines[line];
        if (extent.End + entries > extent.Limit) Move(line, entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int line, int index)
    {
        Reserve(line, 1);
        _indices[Lines[line].End++] = index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int line, int index, double value)
    {
        Reserve(line, 1);
        int at = Lines[line].End++;
        _indices[at] = index;
        _values[at] = value;
    }

    /// <summary>Becomes the transpose of a flattened square matrix, with spare room in each line.</summary>
    public void Transpose(PackedLines source, int spare)
    {
        int order = source.LineCount, needed = source.End + (order * spare);
        _used = 0;
        if (needed > _indices.Length) Grow(needed);
        Array.Clear(Lines, 0, order);
        Unchecked<Extent> lines = Lines;
        Unchecked<int> fromOwners = source.Owners, fromIndices = source.Indices, indices = _indices;
        Unchecked<double> fromValues = source.Values, values = _values;
        foreach (int index in source.Indices.AsSpan(0, source.End)) lines[index].Limit++;

        int used = 0;
        foreach (ref Extent line in Lines.AsSpan(0, order))
        {
            line.Start = line.End = used;
            line.Limit = used += line.Limit + spare;
        }

        _used = used;
        for (int k = 0, end = source.End; k < end; k++)
        {
            int at = lines[fromIndices[k]].End++;
            indices[at] = fromOwners[k];
            values[at] = fromValues[k];
        }
    }

    private void Move(int line, int entries)
    {
        Extent old = Lines[line];
        int length = old.End - old.Start;
        Open(line, (2 * length) + entries + 4);
        ref Extent moved = ref Lines[line];
        _indices.AsSpan(old.Start, length).CopyTo(_indices.AsSpan(moved.Start));
        if (hasValues) _values.AsSpan(old.Start, length).CopyTo(_values.AsSpan(moved.Start));
        moved.End += length;
    }

    private void Grow(int needed)
    {
        int capacity = ArrayGrowth.Capacity(needed);
        ArrayGrowth.Grow(ref _indices, _used, capacity);
        if (hasValues) ArrayGrowth.Grow(ref _values, _used, capacity);
    }

    /// <summary>A line's entries are at [Start, End), and its room ends at Limit.</summary>
    internal struct Extent
    {
        public int Start, End, Limit;
    }
}
