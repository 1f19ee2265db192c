using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// The column that makes an infeasible start feasible. Driving its variable to zero is the feasibility phase: one problem
/// with one objective, where a sum of violations would change the objective at every row that is met.
/// </summary>
/// <param name="Entries">Its scaled entries, of unit length.</param>
/// <param name="Start">Its variable's value at the start.</param>
/// <param name="Largest">The size of its largest entry.</param>
internal sealed record ArtificialColumn(double[] Entries, double Start, double Largest)
{
    /// <summary>A row with a side is to start on that bound. Null where the scaled activities need no help.</summary>
    public static ArtificialColumn? For(
        LinearProgram problem, Metric metric, ReadOnlySpan<double> activities, ReadOnlySpan<sbyte> sides)
    {
        ReadOnlySpan<double> lower = problem.RowLower, upper = problem.RowUpper, scale = metric.Rows;
        double[]? entries = null;
        for (int i = 0; i < activities.Length; i++)
        {
            double below = (lower[i] * scale[i]) - activities[i], above = activities[i] - (upper[i] * scale[i]);
            if (!sides.IsEmpty && sides[i] != 0)
            {
                double gap = sides[i] < 0 ? below : -above;
                if (Math.Abs(gap) > Tolerance.Unnoticed) (entries ??= new double[activities.Length])[i] = gap;
                continue;
            }

            if (below <= Tolerance.Slack && above <= Tolerance.Slack) continue;

            // An inequality is moved past its bound, by a share that differs from row to row, so that the start is not degenerate.
            double violation = Math.Max(below, above), room = (upper[i] - lower[i]) * scale[i] / 2;
            double margin = Math.Min(room, violation * (0.5 + GoldenSequence.At(i)));
            (entries ??= new double[activities.Length])[i] = below > above ? violation + margin : -(violation + margin);
        }

        if (entries is null) return null;
        double length = Math.Sqrt(Vectors.Dot(entries, entries));
        Vectors.Scale(entries, 1 / length);
        return new ArtificialColumn(entries, length, Vectors.MaxAbs(entries));
    }
}
