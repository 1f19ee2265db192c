namespace BatchSolver.Methods.Presolve;

/// <summary>Removes inequalities that cannot be violated once the bounds that other rows imply are counted in.</summary>
internal sealed class ImpliedRows(WorkingProblem problem)
{
    private readonly Implication[] _lower = new Implication[problem.Columns.Count], _upper = new Implication[problem.Columns.Count];

    public void Apply()
    {
        bool areBoundsKnown = false;
        for (int row = 0; row < problem.Rows.Count; row++)
        {
            if (problem.Rows.Length(row) == 0 || problem.Sides(row).IsPoint) continue;

            // Only now, since a problem of equalities has no use for them.
            for (int column = 0; !areBoundsKnown && column < _lower.Length; column++) Imply(column);
            areBoundsKnown = true;
            if (IsImplied(row)) problem.RemoveRow(row);
        }
    }

    private void Imply(int column)
    {
        Interval bounds = problem.Bounds(column);
        Implication lower = new(bounds.Lower, -1), upper = new(bounds.Upper, -1);
        foreach ((int row, double value) in problem.Columns.Of(column))
        {
            Interval implied = problem.ActivityOf(row).Implied(problem.Sides(row), value, bounds);
            if (implied.Lower > lower.Bound) lower = new Implication(implied.Lower, row);
            if (implied.Upper < upper.Bound) upper = new Implication(implied.Upper, row);
        }

        (_lower[column], _upper[column]) = (lower, upper);
    }

    private bool IsImplied(int row)
    {
        Activity activity = default;
        foreach ((int column, double value) in problem.Rows.Of(row))
        {
            Interval own = problem.Bounds(column);
            activity.Add(value, new Interval(Usable(_lower[column], row, own.Lower), Usable(_upper[column], row, own.Upper)));
        }

        return activity.StaysWithin(problem.Sides(row), problem.SideTerms(row));
    }

    // A row cannot vouch for itself, and one that is gone vouches for nothing.
    private double Usable(Implication implication, int row, double own) =>
        implication.Row >= 0 && implication.Row != row && problem.HasRow(implication.Row) ? implication.Bound : own;

    private readonly record struct Implication(double Bound, int Row);
}
