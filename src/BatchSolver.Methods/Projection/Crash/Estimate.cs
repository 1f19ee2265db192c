using BatchSolver.Lp;
using BatchSolver.Methods.Simplex;

namespace BatchSolver.Methods.Projection;

/// <summary>A guess at the optimum and at the constraints that are tight there, in the problem's own units.</summary>
/// <param name="Point">It is within the variables' bounds, and may break rows a little.</param>
/// <param name="Duals">The rows' multipliers.</param>
/// <param name="RowSides">For each row +1 or −1, the bound at which it is thought to be tight, or else 0.</param>
internal sealed record Estimate(double[] Point, double[] Duals, sbyte[] RowSides)
{
    // By then even a poor estimate is a far better start than the origin.
    private const double MostEffort = 6000;

    /// <summary>Null where the gradient steps overflow, or meet a limit.</summary>
    public static Estimate? Find(LinearProgram problem, bool scale, SolveContext context)
    {
        var form = new StandardForm(problem, scale);
        var start = new GradientStart(form);
        while (!start.IsGood && start.Effort < MostEffort)
        {
            if (!start.TryImprove(context)) return null;
        }

        double[] point = start.Values, duals = start.Duals;
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = point[j] == form.Lower[j] ? problem.ColumnLower[j]
                : point[j] == form.Upper[j] ? problem.ColumnUpper[j]
                : point[j] * form.ValueUnit(j);
        }

        double[] perUnit = form.ScaleDuals([.. Enumerable.Repeat(1.0, duals.Length)]);
        var sides = new sbyte[duals.Length];
        for (int i = 0; i < duals.Length; i++)
        {
            sides[i] = (sbyte)(problem.RowLower[i] == problem.RowUpper[i] ? 1 : -Math.Sign(duals[i]));
            duals[i] /= perUnit[i];
        }

        return new Estimate(point, duals, sides);
    }
}
