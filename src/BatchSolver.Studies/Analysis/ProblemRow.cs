using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Analysis;

/// <summary>A problem, with a cell for each method in the study's order.</summary>
internal sealed record ProblemRow(ProblemFacts Problem, Cell[] Cells, double? Optimum)
{
    public bool IsComplete => Array.TrueForAll(Cells, cell => cell.Outcome != Outcome.NotRun);
}

/// <summary>Problems that are looked at together, such as a family or the seeds of one size.</summary>
internal sealed record ProblemGroup(string Name, IReadOnlyList<ProblemRow> Rows)
{
    public static List<ProblemGroup> Families(IEnumerable<ProblemRow> rows) =>
        [.. rows.GroupBy(row => row.Problem.Family).Select(family => new ProblemGroup(family.Key, [.. family]))];

    /// <summary>The seeds of a generator at one size, named by variables × constraints; each file stands alone.</summary>
    public static IEnumerable<ProblemGroup> Sizes(IEnumerable<ProblemRow> rows) => rows
        .GroupBy(row => (row.Problem.Family, row.Problem.Columns, row.Problem.Rows, IsFile(row.Problem) ? row.Problem.Index : 0))
        .Select(size => new ProblemGroup(SizeName(size.First().Problem), [.. size]));

    public static bool IsFile(ProblemFacts problem) => problem.Family == ProblemFacts.Files;

    private static string SizeName(ProblemFacts problem) =>
        IsFile(problem) ? problem.Label : FormattableString.Invariant($"{problem.Family} {problem.Columns} × {problem.Rows}");
}
