namespace BatchSolver.Storage.Migrations;

/// <summary>The views of the first migration that both databases spell alike. Like any migration, they never change.</summary>
internal static class InitialViews
{
    public const string Runs = """
        CREATE VIEW runs AS
        SELECT s.id AS study_id, s.name AS study, r.run, r.problem, r.family, r.rows, r.columns, r.nonzeros, r.method, r.repeat,
               r.status, r.objective, r.verified, r.primal_residual, r.dual_residual, r.gap,
               r.iterations, r.updates, r.work, r.seconds, r.cpu_seconds, r.feasibility_iterations, r.plane_steps,
               r.projection_seconds, r.ratio_test_seconds, r.plane_step_seconds, r.refactorization_seconds,
               r.attempts, r.message, r.finished_at, r.solver_version,
               w.name AS worker, w.machine, w.processor, w.runtime, w.version, w.slots, w.cores
        FROM results r
        JOIN studies s ON s.number = r.study
        LEFT JOIN workers w ON w.id = r.worker;
        """;

    public const string Answers = """
        CREATE VIEW answers AS
        SELECT s.id AS study_id, s.name AS study, r.run, r.problem, r.method, r.repeat, r.status,
               a.point, a.duals, a.reduced_costs, a.farkas_ray, a.unbounded_ray
        FROM solutions a
        JOIN results r ON r.study = a.study AND r.run = a.run
        JOIN studies s ON s.number = a.study;
        """;

    public const string Backlog = """
        CREATE VIEW backlog AS
        SELECT CAST(coalesce(sum(total - done), 0) AS bigint) AS runs, count(*) AS studies
        FROM studies
        WHERE state IN ('queued', 'running') AND owner IS NULL;
        """;
}
