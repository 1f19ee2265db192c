using BatchSolver.Lp;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Storage.Schema;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage.Results;

/// <summary>A <see cref="RunRecord"/> in the table <c>results</c>, both ways.</summary>
internal static class ResultColumns
{
    private const string Names =
        "run, problem_index, problem, family, rows, columns, nonzeros, method, repeat, status, objective, verified, "
        + "primal_residual, dual_residual, gap, iterations, updates, work, seconds, cpu_seconds, feasibility_iterations, plane_steps, "
        + "projection_seconds, ratio_test_seconds, plane_step_seconds, refactorization_seconds, solver_version, attempts, message, worker";

    /// <summary>The columns that <see cref="Read"/> takes, of the alias <c>r</c>.</summary>
    public static Sql Selected { get; } = new("r." + Names.Replace(", ", ", r.", StringComparison.Ordinal));

    public static void Write(Database database, Session session, int study, int worker, RunOutcome[] results)
    {
        if (results.Length == 0) return;
        using IRowWriter rows = database.BeginRows(session, "results", $"study, finished_at, {Names}");
        foreach (RunOutcome result in results)
        {
            (RunRecord run, ProblemFacts problem, TraceTotals? totals) = (result.Record, result.Record.Problem, result.Record.Totals);
            rows.Row().Add(study).Add(result.FinishedAt).Add(run.Number)
                .Add(problem.Index).Add(problem.Label).Add(problem.Family).Add(problem.Rows).Add(problem.Columns).Add(problem.Nonzeros)
                .Add(run.Method).Add(run.Repeat).Add(run.Status.ToText()).Add(run.Objective).Add(run.Verified)
                .Add(run.PrimalResidual).Add(run.DualResidual).Add(run.Gap)
                .Add(run.Iterations).Add(run.Updates).Add(run.Work).Add(run.Seconds).Add(run.CpuSeconds)
                .Add(totals?.FeasibilityIterations).Add(totals?.PlaneSteps).Add(totals?.ProjectionSeconds).Add(totals?.RatioTestSeconds)
                .Add(totals?.PlaneStepSeconds).Add(totals?.RefactorizationSeconds)
                .Add(run.SolverVersion).Add(run.Attempts).Add(run.Message).Add(worker);
        }

        rows.Complete();
    }

    public static RunRecord Read(Row row, IReadOnlyDictionary<int, WorkerFacts> workers) => new()
    {
        Number = row.Int64(),
        Problem = new ProblemFacts(row.Int64(), row.Text(), row.Text(), row.Int32(), row.Int32(), row.Int64()),
        Method = row.Text(),
        Repeat = row.Int32(),
        Status = Statuses.Parse(row.Text()),
        Objective = row.DoubleOrNull(),
        Verified = row.Boolean(),
        PrimalResidual = row.DoubleOrNull(),
        DualResidual = row.DoubleOrNull(),
        Gap = row.DoubleOrNull(),
        Iterations = row.Int64(),
        Updates = row.Int64(),
        Work = row.Int64(),
        Seconds = row.Double(),
        CpuSeconds = row.Double(),
        Totals = ReadTotals(row),
        SolverVersion = row.Text(),
        Attempts = row.Int32(),
        Message = row.TextOrNull(),
        Worker = workers.GetValueOrDefault(row.Int32()),
    };

    private static TraceTotals? ReadTotals(Row row)
    {
        long? feasibility = row.Int64OrNull();
        var totals = new TraceTotals(
            feasibility ?? 0, row.Int64OrNull() ?? 0, row.DoubleOrNull() ?? 0, row.DoubleOrNull() ?? 0, row.DoubleOrNull()
                ?? 0, row.DoubleOrNull() ?? 0);
        return feasibility is null ? null : totals;
    }
}
