using static BatchSolver.Methods.Presolve.PresolveTolerances;

namespace BatchSolver.Methods.Presolve;

/// <summary>What one row shows by itself: that it is impossible, redundant, forcing, a bound, or an equality of two variables.</summary>
internal static class RowRules
{
    public static void Apply(WorkingProblem problem, int row)
    {
        if (!problem.HasRow(row)) return;

        Activity activity = problem.ActivityOf(row);
        Interval sides = problem.Sides(row), range = activity.Range;
        double lowTerms = activity.LowerTerms + problem.SideTerms(row), highTerms = activity.UpperTerms + problem.SideTerms(row);
        double shortfall = sides.Lower - range.Upper, excess = range.Lower - sides.Upper;

        if (shortfall > Feasibility * highTerms || excess > Feasibility * lowTerms)
        {
            if (Math.Max(shortfall, excess) > ClearViolation) problem.Contradiction = [new Term(row, shortfall > excess ? 1 : -1)];
        }
        else if (problem.Rows.Length(row) == 1)
        {
            TurnIntoBounds(problem, row);
        }
        else if (shortfall >= -Cancellation * highTerms || excess >= -Cancellation * lowTerms)
        {
            Force(problem, row, shortfall >= -Cancellation * highTerms ? 1 : -1);
        }
        else if (activity.StaysWithin(sides, problem.SideTerms(row)))
        {
            problem.RemoveRow(row);
        }
        else if (sides.IsPoint && problem.Rows.Length(row) == 2)
        {
            EliminateOneOfTwo(problem, row);
        }
    }

    private static void TurnIntoBounds(WorkingProblem problem, int row)
    {
        Term entry = problem.Rows.First(row);
        Interval before = problem.Bounds(entry.Index), implied = problem.Sides(row) / entry.Value, after = before.Within(implied);
        if (after.Upper - after.Lower < Cancellation * Math.Abs(after.Lower)) after = Interval.Point(after.Lower);

        problem.Steps.Add(new SingletonRow(row, entry, Tightening.Of(before, implied)));
        problem.RemoveRow(row);
        if (after != before) problem.SetBounds(entry.Index, after);
    }

    private static void Force(WorkingProblem problem, int row, double direction)
    {
        Term[] entries = problem.Rows.Copy(row);
        problem.Steps.Add(new ForcingRow(row, direction, entries));
        problem.RemoveRow(row);
        foreach ((int column, double value) in entries) problem.Fix(column, problem.Bounds(column).Toward(direction * value));
    }

    /// <summary>The paper's elimination of an equality. What is left of the row bounds the other variable.</summary>
    private static void EliminateOneOfTwo(WorkingProblem problem, int row)
    {
        Term[] pair = problem.Rows.Copy(row);
        (Term pivot, Term other) = problem.Columns.Length(pair[0].Index) <= problem.Columns.Length(pair[1].Index)
            ? (pair[0], pair[1])
            : (pair[1], pair[0]);
        if (problem.Columns.Length(pivot.Index) > 1 && Math.Abs(pivot.Value) < Pivot * Math.Abs(other.Value)) pivot = other;

        problem.Eliminate(row, pivot);
        problem.AbsorbSingleton(pivot.Index, problem.Bounds(pivot.Index));

        // At once, or the surviving variable of a chain would collect an entry for every link.
        Apply(problem, row);
    }
}
