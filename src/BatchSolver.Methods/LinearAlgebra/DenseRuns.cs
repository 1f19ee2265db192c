using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>
/// Full copies of the crowded parts of a triangle's long lines, which sweeps apply with vector arithmetic. A line's other entries
/// are moved to its front.
/// </summary>
internal sealed class DenseRuns(int maxLines)
{
    /// <summary>Vector arithmetic wins on a run with at least one nonzero in this many places.</summary>
    private const int Sparsest = 3;

    private const int FewestEntries = 32;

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

        // Whole, aligned vectors, so that each load finds the previous line's store in one piece.
        int least = first, length = (last | 3) + 1 - (first &= ~3), front = start;
        if (_used + length > _values.Length) ArrayGrowth.Grow(ref _values, _used, ArrayGrowth.Capacity(_used + length));
        Span<double> run = _values.AsSpan(_used, length);
        run.Clear();
        for (int k = start; k < end; k++)
        {
            if (indices[k] >= least)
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

    /// <summary>Subtracts a multiple of a line from a vector whose length is a multiple of four, and returns the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Subtract(int line, double multiple, int start, Unchecked<int> indices, Unchecked<double> entries, Unchecked<double> target)
    {
        ref Run run = ref _runs[line];
        for (int k = start, end = run.SparseEnd; k < end; k++) target[indices[k]] -= multiple * entries[k];

        Unchecked<double> source = _values;
        var factor = Vector256.Create(multiple);
        for (int k = run.Offset, end = k + run.Length, at = run.FirstIndex; k < end; k += 4, at += 4)
            (Vector256.LoadUnsafe(ref target[at]) - (factor * Vector256.LoadUnsafe(ref source[k]))).StoreUnsafe(ref target[at]);
        return run.SparseEnd - start + (run.Length / Lanes.Speedup);
    }

    private readonly record struct Run(int SparseEnd, int FirstIndex, int Offset, int Length);
}
