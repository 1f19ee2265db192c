using BatchSolver.Lp;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage.Results;

/// <summary>An <see cref="Answer"/> in the table <c>solutions</c>, both ways.</summary>
internal static class SolutionColumns
{
    public static Sql Names { get; } = new("point, duals, reduced_costs, farkas_ray, unbounded_ray");

    public static int CountNumbers(Answer? answer) => answer is null
        ? 0
        : answer.Values.Length + answer.Duals.Length + answer.ReducedCosts.Length + answer.FarkasRay.Length + answer.UnboundedRay.Length;

    public static void Write(Database database, Session session, int study, RunOutcome[] results)
    {
        RunOutcome[] solved = Array.FindAll(results, result => CountNumbers(result.Answer) > 0);
        if (solved.Length == 0) return;

        using IRowWriter rows = database.BeginRows(session, "solutions", $"study, run, {Names}");
        foreach (RunOutcome result in solved)
        {
            Answer answer = result.Answer!;
            rows.Row().Add(study).Add(result.Record.Number).Add(answer.Values.Span).Add(answer.Duals.Span).Add(answer.ReducedCosts.Span)
                .Add(answer.FarkasRay.Span).Add(answer.UnboundedRay.Span);
        }

        rows.Complete();
    }

    public static Answer Read(Row row, RunRecord run) => new(run.Status)
    {
        Values = row.Array<double>(),
        Duals = row.Array<double>(),
        ReducedCosts = row.Array<double>(),
        FarkasRay = row.Array<double>(),
        UnboundedRay = row.Array<double>(),
        Message = run.Message,
    };
}
