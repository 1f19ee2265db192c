using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>Sparse rows or columns stored end to end. Only the last, open line can grow.</summary>
internal sealed class PackedLines(int maxLines)
{
    /// <summary>From this many entries on, skipping a line where it can saves more than mispredicting its end costs.</summary>
    private const int LongLine = 10;

    private int[] _indices = [], _owners = [];
    private double[] _values = [];

    public int[] Starts { get; } = new int[maxLines + 2];

    public int[] Indices => _indices;

    public double[] Values => _values;

    /// <summary>For each entry of the first <see cref="FlatLines"/> lines, its line.</summary>
    public int[] Owners => _owners;

    /// <summary>How many of the first lines are so short that they are best read as one run of entries.</summary>
    public int FlatLines { get; private set; }

    /// <summary>The crowded parts of the lines from <see cref="FlatLines"/> on.</summary>
    public DenseRuns Runs => field ??= new DenseRuns(maxLines);

    /// <summary>What a sweep over all lines costs, in entries.</summary>
    public int SweepCost => OpenStart - Runs.Saving;

    public int OpenStart => Starts[LineCount];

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

    public void DiscardOpenLine() => End = OpenStart;

    public void Renumber(int[] newIndex)
    {
        Unchecked<int> renamed = newIndex;
        foreach (ref int index in _indices.AsSpan(0, End)) index = renamed[index];
    }

    /// <summary>Sets <see cref="Owners"/>, for all entries, and <see cref="FlatLines"/>.</summary>
    public void Flatten()
    {
        if (_owners.Length <= End) _owners = GC.AllocateUninitializedArray<int>(_indices.Length + 1);
        Array.Clear(_owners, 0, End);
        Unchecked<int> starts = Starts, owners = _owners;
        long gain = 0, bestGain = 0;
        int flat = 0;
        for (int line = 0, count = LineCount; line < count; line++)
        {
            int length = starts[line + 1] - starts[line];
            owners[starts[line]] = line;
            gain += (length == 0 ? 2 : LongLine) - length;
            if (gain >= bestGain) (bestGain, flat) = (gain, line + 1);
        }

        FlatLines = flat;
        for (int k = 0, end = End, line = 0; k < end; k++) owners[k] = line = Lanes.Max(line, owners[k]);
    }

    /// <summary>Sets <see cref="Runs"/>, once the entries are final; needs <see cref="Flatten"/> first.</summary>
    public void FindRuns()
    {
        Runs.Clear();
        for (int line = FlatLines; line < LineCount; line++) Runs.Add(this, line, FlatLines);
    }

    /// <summary>Makes a line's entries zero.</summary>
    public void Erase(int line)
    {
        _values.AsSpan(Starts[line]..Starts[line + 1]).Clear();
        Runs.Drop(line);
    }

    /// <summary>Multiplies each line by its factor; needs <see cref="Flatten"/> first.</summary>
    public void Scale(double[] factors)
    {
        Unchecked<int> owners = _owners;
        Unchecked<double> values = _values, scales = factors;
        for (int k = 0, end = End; k < end; k++) values[k] *= scales[owners[k]];
    }

    /// <summary>Becomes the transpose of a flattened square matrix.</summary>
    public void Transpose(PackedLines source)
    {
        Clear();
        Reserve(source.End);
        (LineCount, End) = (source.LineCount, source.End);
        Array.Clear(Starts, 0, LineCount + 1);
        Unchecked<int> starts = Starts, indices = _indices, fromIndices = source.Indices, fromOwners = source.Owners;
        Unchecked<double> values = _values, fromValues = source.Values;
        foreach (int index in source.Indices.AsSpan(0, End)) starts[index]++;
        for (int line = 0, count = LineCount, total = 0; line <= count; line++) starts[line] = total += starts[line];
        for (int k = End - 1; k >= 0; k--)
        {
            int at = --starts[fromIndices[k]];
            indices[at] = fromOwners[k];
            values[at] = fromValues[k];
        }
    }

    private void Grow(int needed)
    {
        int capacity = ArrayGrowth.Capacity(needed);
        ArrayGrowth.Grow(ref _indices, End, capacity);
        ArrayGrowth.Grow(ref _values, End, capacity);
    }
}
