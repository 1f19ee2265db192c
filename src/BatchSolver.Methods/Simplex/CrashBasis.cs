using BatchSolver.Lp;
using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// Saves the pivots that would only drive the logicals of equalities out of the basis. Rows are taken shortest first; each gets its
/// freest column with a sound pivot, and its other columns are struck out, which keeps the basis triangular.
/// </summary>
internal static class CrashBasis
{
    /// <summary>A pivot is at least this share of the largest entry in its column and in its row.</summary>
    private const double PivotShare = 0.1;

    /// <summary>Sound pivots can still multiply values in every row, so a bound on the inverse's row sums is kept below this.</summary>
    private const double LargestGrowth = 1e5;

    /// <summary>Changes a basis of logicals.</summary>
    public static void Apply(Tableau tableau)
    {
        StandardForm form = tableau.Form;
        var counts = new int[form.Rows];
        double[] largest = new double[form.Columns], growth = new double[form.Columns];
        for (int j = 0; j < form.Columns; j++)
        {
            if (form.Lower[j] == form.Upper[j]) continue;
            foreach (int row in form.RowsOf(j)) counts[row]++;
            foreach (double entry in form.EntriesOf(j)) largest[j] = Math.Max(largest[j], Math.Abs(entry));
        }

        var buckets = new CountBuckets(Math.Max(form.Rows, form.Columns));
        buckets.Clear(form.Columns);
        int open = 0;
        for (int i = 0; i < form.Rows; i++)
        {
            if (form.Lower[form.Columns + i] != form.Upper[form.Columns + i]) counts[i] = 0;
            if (counts[i] == 0) continue;
            buckets.Add(i, counts[i]);
            open++;
        }

        if (open == 0) return;
        SparseMatrix byRow = new SparseMatrix(form.Rows, form.Starts[..(form.Columns + 1)], form.Indices, form.Entries).Transpose();
        for (int count = 1; count <= form.Columns;)
        {
            int row = buckets.First(count);
            if (row == buckets.None)
            {
                count++;
                continue;
            }

            buckets.Remove(row);
            counts[row] = 0;
            int column = BestColumn(form, byRow, row, largest, growth);
            if (column < 0) continue;
            tableau.Substitute(row, column, form.Lower[form.Columns + row]);
            foreach (int struck in byRow.Rows(row))
            {
                if (largest[struck] == 0) continue;
                largest[struck] = 0;
                foreach (int other in form.RowsOf(struck))
                {
                    if (counts[other] == 0) continue;
                    buckets.Move(other, --counts[other]);
                    count = Math.Clamp(counts[other], 1, count);
                }
            }
        }
    }

    /// <summary>The column for a row, or −1. It notes that column's growth; nonbasic columns have none.</summary>
    private static int BestColumn(StandardForm form, SparseMatrix byRow, int row, double[] largest, double[] growth)
    {
        ReadOnlySpan<int> columns = byRow.Rows(row);
        ReadOnlySpan<double> entries = byRow.Values(row);
        double rowLargest = 0, bestPenalty = double.PositiveInfinity;
        foreach (double entry in entries) rowLargest = Math.Max(rowLargest, Math.Abs(entry));
        double load = rowLargest;
        for (int k = 0; k < columns.Length; k++) load += Math.Abs(entries[k]) * growth[columns[k]];
        double smallest = Math.Max(PivotShare * rowLargest, load / LargestGrowth);
        int best = -1;
        for (int k = 0; k < columns.Length; k++)
        {
            int j = columns[k];
            if (largest[j] == 0 || Math.Abs(entries[k]) < Math.Max(PivotShare * largest[j], smallest)) continue;
            int bounds = (double.IsFinite(form.Lower[j]) ? 1 : 0) + (double.IsFinite(form.Upper[j]) ? 1 : 0);
            double penalty = (1000.0 * bounds) + form.RowsOf(j).Length + (form.Cost[j] / (1 + Math.Abs(form.Cost[j])));
            if (penalty < bestPenalty) (best, bestPenalty) = (k, penalty);
        }

        if (best < 0) return best;
        growth[columns[best]] = load / Math.Abs(entries[best]);
        return columns[best];
    }
}
