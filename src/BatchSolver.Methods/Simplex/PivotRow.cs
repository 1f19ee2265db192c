using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// The product of a sparse row vector with the columns that can move, as a packed list. Those columns are kept by row, so the
/// product costs what the vector touches, and basic and fixed variables cost nothing.
/// </summary>
internal sealed class PivotRow
{
    /// <summary>Added to every sum, so that one that cancels is not listed twice.</summary>
    private const double Listed = 1e-100;

    private readonly StandardForm _form;
    private readonly int[] _starts, _ends, _variables;
    private readonly double[] _entries, _sums;

    public PivotRow(StandardForm form)
    {
        _form = form;
        _starts = new int[form.Rows + 1];
        _ends = new int[form.Rows];
        _variables = GC.AllocateUninitializedArray<int>(form.Indices.Length);
        _entries = GC.AllocateUninitializedArray<double>(form.Indices.Length);
        _sums = new double[form.Variables];
        Variables = new int[form.Variables + 1];
        Values = new double[form.Variables + 1];
        foreach (int row in form.Indices) _starts[row + 1]++;
        for (int i = 0; i < form.Rows; i++) _starts[i + 1] += _starts[i];
    }

    public int[] Variables { get; }

    public double[] Values { get; }

    public int Count { get; private set; }

    /// <summary>Includes exactly the variables that can move.</summary>
    public void Reset(Freedom[] freedoms)
    {
        _starts.AsSpan(0, _ends.Length).CopyTo(_ends);
        for (int j = 0; j < freedoms.Length; j++)
        {
            if (freedoms[j] != Freedom.None) Include(j);
        }
    }

    public void Include(int variable)
    {
        Unchecked<int> ends = _ends, variables = _variables, rows = _form.Indices;
        Unchecked<double> entries = _entries, source = _form.Entries;
        for (int k = _form.Starts[variable], end = _form.Starts[variable + 1]; k < end; k++)
        {
            int at = ends[rows[k]]++;
            variables[at] = variable;
            entries[at] = source[k];
        }
    }

    public void Exclude(int variable)
    {
        foreach (int row in _form.RowsOf(variable))
        {
            int start = _starts[row], last = --_ends[row];
            int at = start + _variables.AsSpan(start, last + 1 - start).IndexOf(variable);
            _variables[at] = _variables[last];
            _entries[at] = _entries[last];
        }
    }

    /// <summary>Computes the product, and returns the work done.</summary>
    public long Compute(IndexedVector weights)
    {
        Unchecked<int> starts = _starts, ends = _ends;
        int work = 0;
        foreach (int row in weights.Nonzeros) work += ends[row] - starts[row];
        if (work > _sums.Length / 2) ComputeDense(weights);
        else ComputeSparse(weights);
        return (long)work + weights.Count + Count;
    }

    private void ComputeSparse(IndexedVector weights)
    {
        Unchecked<int> starts = _starts, ends = _ends, variables = _variables, listed = Variables;
        Unchecked<double> entries = _entries, sums = _sums, values = Values, multiples = weights.Values;
        int touched = 0, count = 0;
        foreach (int row in weights.Nonzeros)
        {
            double multiple = multiples[row];
            for (int k = starts[row], end = ends[row]; k < end; k++)
            {
                int variable = listed[touched] = variables[k];
                double sum = sums[variable];
                touched += BitConverter.DoubleToInt64Bits(sum) == 0 ? 1 : 0;
                sums[variable] = sum + (multiple * entries[k]) + Listed;
            }
        }

        for (int k = 0; k < touched; k++)
        {
            int variable = listed[count] = listed[k];
            double sum = values[count] = sums[variable];
            sums[variable] = 0;
            count += Math.Abs(sum) > LuFactors.Negligible ? 1 : 0;
        }

        Count = count;
    }

    private void ComputeDense(IndexedVector weights)
    {
        Unchecked<int> starts = _starts, ends = _ends, variables = _variables, listed = Variables;
        Unchecked<double> entries = _entries, sums = _sums, values = Values, multiples = weights.Values;
        foreach (int row in weights.Nonzeros)
        {
            double multiple = multiples[row];
            for (int k = starts[row], end = ends[row]; k < end; k++) sums[variables[k]] += multiple * entries[k];
        }

        int count = 0;
        for (int variable = 0, end = _sums.Length; variable < end; variable++)
        {
            listed[count] = variable;
            double sum = values[count] = sums[variable];
            count += Math.Abs(sum) > LuFactors.Negligible ? 1 : 0;
        }

        Array.Clear(_sums);
        Count = count;
    }
}
