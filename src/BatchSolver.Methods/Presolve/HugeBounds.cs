using BatchSolver.Lp;

namespace BatchSolver.Methods.Presolve;

/// <summary>People write bounds like 1e15 for "none". At a vertex on such a bound, rounding swamps the rest of the problem.</summary>
internal static class HugeBounds
{
    /// <summary>The problem without its huge bounds on variables, or null where it has none.</summary>
    public static LinearProgram? Drop(LinearProgram problem)
    {
        if (!AnyHuge(problem.ColumnLower, -1) && !AnyHuge(problem.ColumnUpper, 1)) return null;

        return new LinearProgram(
            problem.Sense, problem.Objective.ToArray(), problem.Matrix, Without(problem.ColumnLower, -1), Without(problem.ColumnUpper, 1),
            problem.RowLower.ToArray(), problem.RowUpper.ToArray())
        {
            Name = problem.Name,
            ObjectiveConstant = problem.ObjectiveConstant,
        };
    }

    private static bool IsHuge(double bound, double side) => side * bound is >= PresolveTolerances.HugeBound and <= double.MaxValue;

    private static bool AnyHuge(ReadOnlySpan<double> bounds, double side)
    {
        foreach (double bound in bounds)
        {
            if (IsHuge(bound, side)) return true;
        }

        return false;
    }

    private static double[] Without(ReadOnlySpan<double> bounds, double side) =>
        Array.ConvertAll(bounds.ToArray(), bound => IsHuge(bound, side) ? side * double.PositiveInfinity : bound);
}
