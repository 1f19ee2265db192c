using BatchSolver.Lp;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// The problem that is left where some columns rest at their values and some rows are taken away. Its costs and bounds
/// are numbered as the whole problem's variables are.
/// </summary>
internal sealed class AwakePart
{
    public AwakePart(StandardForm form, bool[] isAwake, double[] values)
    {
        Columns = Awake(isAwake, 0, form.Columns);
        Logicals = Awake(isAwake, form.Columns, form.Variables);
        Matrix = AwakeEntries(form);
        Cost = form.Cost;
        Lower = [.. form.Lower];
        Upper = [.. form.Upper];
        for (int j = 0; j < form.Columns; j++)
        {
            if (isAwake[j] || values[j] == 0) continue;
            for (int k = form.Starts[j]; k < form.Starts[j + 1]; k++)
            {
                Lower[form.Columns + form.Indices[k]] -= values[j] * form.Entries[k];
                Upper[form.Columns + form.Indices[k]] -= values[j] * form.Entries[k];
            }
        }
    }

    /// <summary>The variable of each column of <see cref="Matrix"/>.</summary>
    public int[] Columns { get; }

    /// <summary>The variable of each of its rows.</summary>
    public int[] Logicals { get; }

    public SparseMatrix Matrix { get; }

    public double[] Cost { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    private static int[] Awake(bool[] isAwake, int first, int end)
    {
        var variables = new int[isAwake.AsSpan(first..end).Count(true)];
        for (int variable = first, count = 0; count < variables.Length; variable++)
        {
            variables[count] = variable;
            count += isAwake[variable] ? 1 : 0;
        }

        return variables;
    }

    private SparseMatrix AwakeEntries(StandardForm form)
    {
        var places = new int[form.Rows];
        Array.Fill(places, -1);
        for (int place = 0; place < Logicals.Length; place++) places[Logicals[place] - form.Columns] = place;

        int most = 0, count = 0;
        foreach (int j in Columns) most += form.Starts[j + 1] - form.Starts[j];
        int[] starts = new int[Columns.Length + 1], rows = GC.AllocateUninitializedArray<int>(most);
        double[] entries = GC.AllocateUninitializedArray<double>(most);
        for (int place = 0; place < Columns.Length; place++)
        {
            for (int k = form.Starts[Columns[place]], end = form.Starts[Columns[place] + 1]; k < end; k++)
            {
                (rows[count], entries[count]) = (places[form.Indices[k]], form.Entries[k]);
                count += rows[count] >= 0 ? 1 : 0;
            }

            starts[place + 1] = count;
        }

        return new SparseMatrix(Logicals.Length, starts, rows, entries);
    }
}
