using BatchSolver.Lp.Building;

namespace BatchSolver.Lp.Formats;

/// <summary>The checks that all readers make as they fill a draft.</summary>
internal static class CheckedDraft
{
    /// <summary>Bounds from here up are infinite, as in CPLEX, Gurobi and HiGHS.</summary>
    public const double InfiniteBound = 1e20;

    /// <summary>From here up every solver agrees, so there is nothing to warn of.</summary>
    public const double UsualInfinity = 1e30;

    public static int NewColumn(this ProblemDraft draft, ReadOnlySpan<char> name, ReadLog log) =>
        draft.Columns.Count < ProblemLimits.Columns
            ? draft.AddColumn(log.Name(name))
            : throw log.Error($"the problem has more than the limit of {ProblemLimits.Columns:N0} variables");

    public static int NewRow(this ProblemDraft draft, ReadOnlySpan<char> name, double lower, double upper, ReadLog log) =>
        draft.Rows.Count < ProblemLimits.Rows
            ? draft.AddRow(name.IsEmpty ? null : log.Name(name), lower, upper)
            : throw log.Error($"the problem has more than the limit of {ProblemLimits.Rows:N0} rows");

    public static void NewEntry(this ProblemDraft draft, int row, int column, double value, ReadLog log)
    {
        if (draft.Entries.Count == ProblemLimits.Nonzeros)
            throw log.Error($"the problem has more than the limit of {ProblemLimits.Nonzeros:N0} nonzeros");
        draft.Entries.Add(row, column, value);
    }

    public static string Name(this ReadLog log, ReadOnlySpan<char> name) =>
        name.Length <= ProblemLimits.NameLength
            ? name.ToString()
            : throw log.Error($"the name {ReadLog.Quote(name)} is longer than the limit of {ProblemLimits.NameLength:N0} characters");

    /// <summary>A bound or right-hand side, with huge values made infinite.</summary>
    public static double Bound(this ReadLog log, double value)
    {
        if (Math.Abs(value) < InfiniteBound) return value;
        if (Math.Abs(value) < UsualInfinity) log.Warn("huge bound", $"{value:0.###e0} is read as infinite, as is every bound from 1e20 up");
        return Math.CopySign(double.PositiveInfinity, value);
    }

    /// <summary>Refuses the two bounds that no number can meet.</summary>
    public static void CheckBounds(this ReadLog log, double lower, double upper, ReadOnlySpan<char> name)
    {
        if (lower < double.PositiveInfinity && upper > double.NegativeInfinity) return;
        string subject = name.IsEmpty ? "the row" : ReadLog.Quote(name);
        throw log.Error(
            $"{subject} cannot have {(lower < double.PositiveInfinity ? "an upper bound of minus" : "a lower bound of plus")} infinity");
    }

    public static LinearProgram Finish(this ProblemDraft draft, ReadLog log)
    {
        try
        {
            return draft.Build();
        }
        catch (OverflowException overflow)
        {
            throw log.Error(overflow.Message);
        }
    }
}
