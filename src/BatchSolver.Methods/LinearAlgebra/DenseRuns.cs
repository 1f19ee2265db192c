using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>
/// Full copies of the crowded parts of a triangle's long lines, which sweeps apply with vector arithmetic. A line's other entries
/// are moved to its front.
/// </summary>
internal sealed class DenseRuns(int maxLines)
{
    /// <summary>Vector arithmetic wins on a run with at least one nonzero in this many places.</summary>
    private const int Sparsest = 3;

    private const int FewestEntries = 24;

    private readonly Run[] _runs = new Run[maxLines];
    private double[] _values = [];
    private int _used;

    /// <summary>What the runs save a sweep, in entries.</summary>
    public int Saving { get; private set; }

    public void Clear() => _used = Saving = 0;

    /// <summary>Gives a line a run over all its entries, or over those from the given index on, if they are crowded enough.</summary>
    public void Add(PackedLines lines, int line, int tailStart)
    {
        int start = lines.Starts[line], end = lines.Starts[line + 1];
        _runs[line] = new Run(end, 0, 0, 0);
        if (end - start < FewestEntries) return;

        Unchecked<int> indices = lines.Indices;
        Unchecked<double> entries = lines.Values;
        (int first, int last, int inTail) = Lanes.Survey(lines.Indices.AsSpan(start..end), tailStart);
        if (last - first >= Sparsest * (end - start))
        {
            if (inTail < FewestEntries || last - tailStart >= Sparsest * inTail) return;
            first = tailStart;
        }

        int length = last - first + 1, front = start;
        if (_used + length > _values.Length) ArrayGrowth.Grow(ref _values, _used, ArrayGrowth.Capacity(_used + length));
        Span<double> run = _values.AsSpan(_used, length);
        run.Clear();
        for (int k = start; k < end; k++)
        {
            if (indices[k] >= first)
            {
                run[indices[k] - first] = entries[k];
                continue;
            }

            (indices[front], indices[k]) = (indices[k], indices[front]);
            (entries[front], entries[k]) = (entries[k], entries[front]);
            front++;
        }

        _runs[line] = new Run(front, first, _used, length);
        _used += length;
        Saving += end - front - (length / Lanes.Speedup);
    }

    /// <summary>Makes a line's run do nothing.</summary>
    public void Drop(int line) => _runs[line] = _runs[line] with { Length = 0 };

    /// <summary>Where a line's entries outside its run end.</summary>
    public int SparseEnd(int line) => _runs[line].SparseEnd;

    /// <summary>Subtracts a multiple of a line's run from a dense vector, and returns the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Subtract(int line, double multiple, double[] target)
    {
        ref Run run = ref _runs[line];
        if (run.Length > 0) Lanes.Subtract(target.AsSpan(run.FirstIndex, run.Length), multiple, _values.AsSpan(run.Offset, run.Length));
        return run.Length / Lanes.Speedup;
    }

    private readonly record struct Run(int SparseEnd, int FirstIndex, int Offset, int Length);
}
