using BatchSolver.Studies.Analysis;

namespace BatchSolver.Studies.Comparison;

public enum AnswerChangeKind
{
    /// <summary>It became wrong or disputed, or it is solved in both studies with different answers.</summary>
    Wrong,

    /// <summary>It was solved and no longer is.</summary>
    Lost,

    Gained,
}

/// <summary>A method that fared differently on a problem.</summary>
public sealed record AnswerChange(AnswerChangeKind Kind, string Problem, string Method, string Before, string After)
{
    internal static AnswerChange? Of(string problem, string method, in Cell before, in Cell after) =>
        KindOf(before, after) is { } kind ? new AnswerChange(kind, problem, method, Describe(before), Describe(after)) : null;

    private static AnswerChangeKind? KindOf(in Cell before, in Cell after) => (before.Outcome, after.Outcome) switch
    {
        (Outcome.NotRun, _) or (_, Outcome.NotRun) => null,
        (not (Outcome.Wrong or Outcome.Disputed), Outcome.Wrong or Outcome.Disputed) => AnswerChangeKind.Wrong,
        (Outcome.Solved, Outcome.Solved or Outcome.Unconfirmed)
            when !after.Claim.Agrees(before.Claim, Claim.ToEachOther) => AnswerChangeKind.Wrong,
        (Outcome.Solved, not Outcome.Solved) => AnswerChangeKind.Lost,
        (not Outcome.Solved, Outcome.Solved) => AnswerChangeKind.Gained,
        _ => null,
    };

    private static string Describe(in Cell cell) =>
        cell.Outcome is Outcome.Solved or Outcome.Failed ? cell.Claim.ToString() : $"{cell.Claim} ({cell.Outcome.ToString().ToLowerInvariant()})";
}

public enum CostVerdict
{
    /// <summary>Within the tolerance.</summary>
    Unchanged,

    /// <summary>Beyond the tolerance, but on evidence too thin to tell from noise; or with nothing solved twice.</summary>
    Unclear,
    Faster,
    Slower,
}

/// <summary>A method's cost in the later study over its cost in the earlier, in one family or (null) in all.</summary>
public sealed record CostChange(string Method, string? Family, PairedRatio Ratio, CostVerdict Verdict);
