namespace BatchSolver.Methods.Presolve;

/// <summary>
/// What one column shows by itself: that it is fixed, or that no row stops it on its way to a bound. A column that could
/// improve the objective for ever stays, because only the method can tell whether the problem is feasible.
/// </summary>
internal static class ColumnRules
{
    public static void Apply(WorkingProblem problem, int column)
    {
        if (!problem.HasColumn(column)) return;

        Interval bounds = problem.Bounds(column);
        double cost = problem.Cost(column);
        if (bounds.IsPoint || (cost == 0 && problem.Columns.Length(column) == 0))
        {
            problem.Fix(column, bounds.Clamp(0));
            return;
        }

        bool mayFall = cost >= 0, mayRise = cost <= 0;
        foreach ((int row, double value) in problem.Columns.Of(column))
        {
            Interval sides = problem.Sides(row);
            mayFall &= !sides.Blocks(-value);
            mayRise &= !sides.Blocks(value);
            if (!mayFall && !mayRise) return;
        }

        double target = mayFall ? bounds.Lower : bounds.Upper;
        if (double.IsFinite(target))
        {
            if (cost != 0 || Math.Abs(target) < PresolveTolerances.HugeBound) problem.Fix(column, target);
        }
        else if (cost == 0)
        {
            RemoveWithItsRows(problem, column);
        }
    }

    /// <summary>Turns a column with one entry into its row's slack, which costs the row its being an equality.</summary>
    public static void AbsorbSlack(WorkingProblem problem, int column)
    {
        if (problem.Columns.Length(column) != 1) return;
        if (problem.Cost(column) == 0 || problem.Sides(problem.Columns.First(column).Index).IsPoint)
            problem.AbsorbSingleton(column, problem.Bounds(column));
    }

    private static void RemoveWithItsRows(WorkingProblem problem, int column)
    {
        foreach ((int row, double value) in problem.Columns.Copy(column))
        {
            problem.Steps.Add(new LooseRow(new Term(column, value), problem.Sides(row), problem.Rows.Copy(row, except: column)));
            problem.RemoveRow(row);
        }

        problem.Fix(column, problem.Bounds(column).Clamp(0));
    }
}
