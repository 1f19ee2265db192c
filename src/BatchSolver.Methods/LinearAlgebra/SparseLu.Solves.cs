using System.Numerics;
using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.LinearAlgebra;

// Solves run in a workspace indexed by slot, with one bit for each slot that may be nonzero. Every factor is triangular in the
// order of slots, so following the bits visits just the nonzeros, in a valid order, with no graph search.
internal sealed partial class SparseLu
{
    private readonly double[] _values;
    private readonly ulong[] _marks;

    private int WordCount => (SlotCount + 63) >> 6;

    /// <summary>Solves B·x = v in place.</summary>
    public void Ftran(IndexedVector vector)
    {
        Load(vector, _factors.SlotOfRow);
        SolveLower();
        ApplyEtas();
        SolveUpper(vector);
    }

    /// <summary>As <see cref="Ftran"/>, and remembers the column for <see cref="Replace"/>.</summary>
    public void FtranEntering(IndexedVector column)
    {
        Load(column, _factors.SlotOfRow);
        SolveLower();
        ApplyEtas();
        SaveSpike();
        SolveUpper(column);
    }

    /// <summary>Solves Bᵀ·y = v in place.</summary>
    public void Btran(IndexedVector vector)
    {
        Load(vector, _factors.SlotOfPosition);
        SolveUpperTransposed(0);
        ApplyEtasTransposed();
        SolveLowerTransposed(vector);
    }

    /// <summary>Gives a row of B's inverse, and saves <see cref="Replace"/> at that position half of its work.</summary>
    public void BtranLeaving(int position, IndexedVector row)
    {
        row.Clear();
        SolveUpperTransposed(LoadUnit(_factors.SlotOfPosition[position]));
        SaveEta(position);
        ApplyEtasTransposed();
        SolveLowerTransposed(row);
    }

    private void Load(IndexedVector vector, int[] slotOfIndex)
    {
        Unchecked<double> from = vector.Values, values = _values;
        Unchecked<ulong> marks = _marks;
        Unchecked<int> slots = slotOfIndex;
        foreach (int index in vector.Nonzeros)
        {
            int slot = slots[index];
            values[slot] = from[index];
            from[index] = 0;
            marks[slot >> 6] |= 1UL << slot;
        }

        _work += vector.Count;
    }

    /// <summary>Loads a unit vector and returns the word of its mark.</summary>
    private int LoadUnit(int slot)
    {
        _values[slot] = 1;
        _marks[slot >> 6] = 1UL << slot;
        return slot >> 6;
    }

    private void SolveLower()
    {
        PackedLines lower = _factors.Lower;
        Unchecked<double> values = _values, entries = lower.Values;
        Unchecked<int> starts = lower.Starts, slots = lower.Indices;
        Unchecked<ulong> marks = _marks;
        long work = 0;
        for (int word = _singletons.FirstLowerSlot >> 6, words = (_order + 63) >> 6; word < words; word++)
        {
            for (ulong bits = marks[word]; bits != 0;)
            {
                int slot = (word << 6) + BitOperations.TrailingZeroCount(bits);
                double value = values[slot];
                if (Math.Abs(value) > LuFactors.Negligible) work += Scatter(value, starts[slot], starts[slot + 1], slots, entries, values, marks);
                bits = marks[word] & (~1UL << slot);
            }
        }

        _work += work;
    }

    private void ApplyEtas()
    {
        Unchecked<double> values = _values, entries = _etas.Values;
        Unchecked<int> starts = _etas.Starts, slots = _etas.Indices, retired = _retiredSlots;
        Unchecked<ulong> marks = _marks;
        int k = 0;
        for (int update = 0, count = UpdateCount; update < count; update++)
        {
            double sum = 0;
            for (int end = starts[update + 1]; k < end; k++) sum += entries[k] * values[slots[k]];
            values[retired[update]] = 0;
            if (Math.Abs(sum) <= LuFactors.Negligible) continue;
            int slot = _order + update;
            values[slot] = sum;
            marks[slot >> 6] |= 1UL << slot;
        }

        _work += k;
        _workDueToUpdates += k + (2 * UpdateCount);
    }

    private void SolveUpper(IndexedVector result)
    {
        PackedLines upper = _factors.Upper;
        Unchecked<double> values = _values, entries = upper.Values, inversePivots = _factors.InversePivots, solution = result.Values;
        Unchecked<int> starts = upper.Starts, slots = upper.Indices, positions = _factors.PositionOfSlot, listed = result.Indices;
        Unchecked<ulong> marks = _marks;
        int count = 0;
        long work = 0;
        for (int word = WordCount - 1; word >= 0; word--)
        {
            for (ulong bits; (bits = marks[word]) != 0;)
            {
                int slot = (word << 6) + BitOperations.Log2(bits);
                marks[word] = bits ^ (1UL << slot);
                double value = values[slot] * inversePivots[slot];
                values[slot] = 0;
                if (!(Math.Abs(value) > LuFactors.Negligible)) continue;
                solution[listed[count++] = positions[slot]] = value;
                work += Scatter(value, starts[slot], starts[slot + 1], slots, entries, values, marks);
            }
        }

        result.Count = count;
        CountUpperWork(work);
    }

    private void SolveUpperTransposed(int firstWord)
    {
        Unchecked<double> values = _values, entries = _upperRows.Values, inversePivots = _factors.InversePivots;
        Unchecked<GrowableLines.Extent> rows = _upperRows.Lines;
        Unchecked<int> slots = _upperRows.Indices;
        Unchecked<ulong> marks = _marks;
        long work = 0;
        for (int word = firstWord, words = WordCount; word < words; word++)
        {
            for (ulong bits = marks[word]; bits != 0;)
            {
                int slot = (word << 6) + BitOperations.TrailingZeroCount(bits);
                double value = values[slot] *= inversePivots[slot];
                if (Math.Abs(value) > LuFactors.Negligible) work += Scatter(value, rows[slot].Start, rows[slot].End, slots, entries, values, marks);
                bits = marks[word] & (~1UL << slot);
            }
        }

        CountUpperWork(work);
    }

    private void ApplyEtasTransposed()
    {
        Unchecked<double> values = _values, entries = _etas.Values;
        Unchecked<int> starts = _etas.Starts, slots = _etas.Indices;
        Unchecked<ulong> marks = _marks;
        long work = 0;
        for (int word = WordCount - 1, order = _order; word >= order >> 6; word--)
        {
            for (ulong bits; (bits = marks[word]) != 0;)
            {
                int slot = (word << 6) + BitOperations.Log2(bits), update = slot - order;
                if (update < 0) break;
                marks[word] = bits ^ (1UL << slot);
                double value = values[slot];
                values[slot] = 0;
                if (Math.Abs(value) > LuFactors.Negligible) work += Scatter(-value, starts[update], starts[update + 1], slots, entries, values, marks);
            }
        }

        _work += work;
        _workDueToUpdates += work;
    }

    private void SolveLowerTransposed(IndexedVector result)
    {
        Unchecked<double> values = _values, entries = _lowerRows.Values, solution = result.Values;
        Unchecked<GrowableLines.Extent> lines = _lowerRows.Lines;
        Unchecked<int> slots = _lowerRows.Indices, rows = _factors.RowOfSlot, listed = result.Indices;
        Unchecked<ulong> marks = _marks;
        int count = 0;
        long work = 0;
        for (int word = (_order - 1) >> 6; word >= 0; word--)
        {
            for (ulong bits; (bits = marks[word]) != 0;)
            {
                int slot = (word << 6) + BitOperations.Log2(bits);
                marks[word] = bits ^ (1UL << slot);
                double value = values[slot];
                values[slot] = 0;
                if (!(Math.Abs(value) > LuFactors.Negligible)) continue;
                solution[listed[count++] = rows[slot]] = value;
                work += Scatter(value, lines[slot].Start, lines[slot].End, slots, entries, values, marks);
            }
        }

        result.Count = count;
        _work += work;
    }

    /// <summary>Subtracts a multiple of a line from the workspace, and returns the work that took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Scatter(
        double multiple, int start, int end, Unchecked<int> slots, Unchecked<double> entries, Unchecked<double> values, Unchecked<ulong> marks)
    {
        for (int k = start; k < end; k++)
        {
            int slot = slots[k];
            values[slot] -= multiple * entries[k];
            marks[slot >> 6] |= 1UL << slot;
        }

        return end - start + 2;
    }

    private void CountUpperWork(long work)
    {
        int entries = _factors.Upper.Starts[SlotCount];
        _work += work;
        _workDueToUpdates += work * (entries - _freshUpperEntries) / (entries + _order + 1);
    }

    /// <summary>Makes the workspace's nonzeros the open line of a factor.</summary>
    private void SaveWorkspace(PackedLines lines)
    {
        lines.DiscardOpenLine();
        lines.Reserve(SlotCount);
        Unchecked<double> values = _values, entries = lines.Values;
        Unchecked<int> slots = lines.Indices;
        Unchecked<ulong> marks = _marks;
        int end = lines.End;
        for (int word = 0, words = WordCount; word < words; word++)
        {
            for (ulong bits = marks[word]; bits != 0; bits &= bits - 1)
            {
                int slot = slots[end] = (word << 6) + BitOperations.TrailingZeroCount(bits);
                end += Math.Abs(entries[end] = values[slot]) > LuFactors.Negligible ? 1 : 0;
            }
        }

        lines.End = end;
    }

    private void ClearWorkspace()
    {
        for (int word = 0, words = WordCount; word < words; word++)
        {
            for (ulong bits = _marks[word]; bits != 0; bits &= bits - 1) _values[(word << 6) + BitOperations.TrailingZeroCount(bits)] = 0;
            _marks[word] = 0;
        }
    }
}
