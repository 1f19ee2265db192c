using System.Globalization;
using BatchSolver.Lp;
using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Exports;

/// <summary>One variable or one row of a run's answer.</summary>
internal sealed record SolutionRow(RunSolution Solution, bool IsVariable, int Position)
{
    public static IReadOnlyList<Column<SolutionRow>> Columns { get; } =
    [
        .. RunColumns.Key<SolutionRow>(row => row.Solution.Run),
        new("status", row => row.Solution.Run.Status.ToText()),
        new("kind", row => row.IsVariable ? "variable" : "row"),
        new("name", row => row.Name),
        new("value", row => row.IsVariable ? row.Pick(row.Answer.Values) : null),
        new("reduced_cost", row => row.IsVariable ? row.Pick(row.Answer.ReducedCosts) : null),
        new("dual", row => row.IsVariable ? null : row.Pick(row.Answer.Duals)),
        new("ray", row => row.Pick(row.IsVariable ? row.Answer.UnboundedRay : row.Answer.FarkasRay)),
    ];

    private Answer Answer => Solution.Answer;

    private string Name =>
        (IsVariable ? Solution.ColumnNames : Solution.RowNames)?[Position]
        ?? string.Create(CultureInfo.InvariantCulture, $"{(IsVariable ? 'x' : 'r')}{Position + 1}");

    public static IEnumerable<SolutionRow> Of(RunSolution solution)
    {
        Answer answer = solution.Answer;
        int variables = Math.Max(answer.Values.Length, answer.UnboundedRay.Length);
        int rows = Math.Max(answer.Duals.Length, answer.FarkasRay.Length);
        for (int j = 0; j < variables; j++) yield return new SolutionRow(solution, IsVariable: true, j);
        for (int i = 0; i < rows; i++) yield return new SolutionRow(solution, IsVariable: false, i);
    }

    private double? Pick(ReadOnlyMemory<double> numbers) => Position < numbers.Length ? numbers.Span[Position] : null;
}
