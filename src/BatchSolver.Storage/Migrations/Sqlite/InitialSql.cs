namespace BatchSolver.Storage.Migrations.Sqlite;

/// <summary>What the first migration does beyond the model.</summary>
internal static class InitialSql
{
    public static string[] Statements { get; } = [InitialViews.Runs, InitialViews.Answers, InitialViews.Backlog, Iterations];

    // The path is spelt out for the versions of SQLite that lack the ->> operator.
    private const string Iterations = """
        CREATE VIEW iterations AS
        SELECT s.id AS study_id, s.name AS study, r.run, r.problem, r.method, r.repeat,
               e.value AS iteration,
               e.value - CASE e.key WHEN 0 THEN 0 ELSE json_extract(t.iteration, '$[' || (e.key - 1) || ']') END AS merged,
               CASE json_extract(t.phase, e.fullkey) WHEN 1 THEN 'feasibility' WHEN 2 THEN 'optimality' END AS phase,
               CASE json_extract(t.kind, e.fullkey)
                   WHEN 0 THEN 'gradient' WHEN 1 THEN 'plane' WHEN 2 THEN 'pivot' WHEN 3 THEN 'bound-flip' END AS kind,
               json_extract(t.objective, e.fullkey) AS objective,
               json_extract(t.infeasibility, e.fullkey) AS infeasibility,
               json_extract(t.step_length, e.fullkey) AS step_length,
               json_extract(t.direction_norm, e.fullkey) AS direction_norm,
               json_extract(t.working_set, e.fullkey) AS working_set,
               json_extract(t.mu, e.fullkey) AS mu,
               json_extract(t.plane_steps, e.fullkey) AS plane_steps,
               json_extract(t.added, e.fullkey) AS added,
               json_extract(t.released, e.fullkey) AS released,
               json_extract(t.work, e.fullkey) AS work,
               json_extract(t.projection_seconds, e.fullkey) + json_extract(t.ratio_test_seconds, e.fullkey)
                   + json_extract(t.plane_step_seconds, e.fullkey) + json_extract(t.refactorization_seconds, e.fullkey) AS seconds,
               json_extract(t.projection_seconds, e.fullkey) AS projection_seconds,
               json_extract(t.ratio_test_seconds, e.fullkey) AS ratio_test_seconds,
               json_extract(t.plane_step_seconds, e.fullkey) AS plane_step_seconds,
               json_extract(t.refactorization_seconds, e.fullkey) AS refactorization_seconds
        FROM traces t
        JOIN results r ON r.study = t.study AND r.run = t.run
        JOIN studies s ON s.number = t.study
        CROSS JOIN json_each(t.iteration) e;
        """;
}
