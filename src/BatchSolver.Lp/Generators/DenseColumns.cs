namespace BatchSolver.Lp.Generators;

internal static class DenseColumns
{
    /// <summary>Takes over a full matrix that is stored column after column.</summary>
    public static SparseMatrix ToMatrix(double[] entries, int rowCount, int columnCount)
    {
        int[] starts = new int[columnCount + 1], rows = GC.AllocateUninitializedArray<int>(entries.Length);
        int kept = 0;
        for (int j = 0, k = 0; j < columnCount; j++)
        {
            for (int i = 0; i < rowCount; i++, k++)
            {
                if (entries[k] == 0) continue;
                (rows[kept], entries[kept]) = (i, entries[k]);
                kept++;
            }

            starts[j + 1] = kept;
        }

        return new SparseMatrix(rowCount, starts, rows, entries);
    }

    /// <summary>The size of a full problem whose first two parameters are its variables and constraints.</summary>
    public static ProblemSize Size(double[] values) => new((long)values[1], (long)values[0], (long)values[0] * (long)values[1]);
}
