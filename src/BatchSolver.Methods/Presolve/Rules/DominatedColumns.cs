namespace BatchSolver.Methods.Presolve;

/// <summary>
/// Bounds the duals by the columns that lack a bound, whose reduced costs can have only one sign, and fixes each variable whose
/// reduced cost is then certain to be positive or certain to be negative.
/// </summary>
internal sealed class DominatedColumns(WorkingProblem problem)
{
    private const int Passes = 2;

    private readonly Interval[] _duals = new Interval[problem.Rows.Count];

    public void Apply()
    {
        for (int row = 0; row < _duals.Length; row++) _duals[row] = MultiplierRange(problem.Sides(row));
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int column = 0; column < problem.Columns.Count; column++)
            {
                // Without any dual solution every sign is "certain", and the problem is unbounded or infeasible: leave that to the method.
                if (!TryTighten(column)) return;
            }
        }

        for (int column = 0; column < problem.Columns.Count; column++) FixIfDominated(column);
    }

    private static Interval MultiplierRange(Interval bounds) =>
        new(bounds.HasUpper ? double.NegativeInfinity : 0, bounds.HasLower ? double.PositiveInfinity : 0);

    private Activity Priced(int column)
    {
        Activity priced = default;
        foreach ((int row, double value) in problem.Columns.Of(column)) priced.Add(value, _duals[row]);
        return priced;
    }

    private bool TryTighten(int column)
    {
        Interval bounds = problem.Bounds(column);
        if (problem.Columns.Length(column) == 0 || (bounds.HasLower && bounds.HasUpper)) return true;

        Interval allowed = Interval.Point(problem.Cost(column)) - MultiplierRange(bounds);
        Activity priced = Priced(column);
        foreach ((int row, double value) in problem.Columns.Of(column))
        {
            Interval known = _duals[row], implied = priced.Implied(allowed, value, known);
            double miss = Math.Max(implied.Lower - known.Upper, known.Lower - implied.Upper);
            _duals[row] = known.Within(implied);
            if (miss > PresolveTolerances.Feasibility * Math.Abs(_duals[row].Lower)) return false;
        }

        return true;
    }

    private void FixIfDominated(int column)
    {
        if (problem.Columns.Length(column) == 0) return;

        Activity priced = Priced(column);
        Interval bounds = problem.Bounds(column), reduced = Interval.Point(problem.Cost(column)) - priced.Range;
        if (bounds.HasLower && reduced.Lower > PresolveTolerances.ClearSign * priced.UpperTerms) problem.Fix(column, bounds.Lower);
        else if (bounds.HasUpper && reduced.Upper < -PresolveTolerances.ClearSign * priced.LowerTerms) problem.Fix(column, bounds.Upper);
    }
}
