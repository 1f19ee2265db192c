namespace BatchSolver.Storage.Migrations.Sqlite;

/// <summary>What the first migration does beyond the model.</summary>
internal static class InitialSql
{
    public static string[] Statements { get; } = [InitialViews.Runs, InitialViews.Answers, InitialViews.Backlog, Iterations];

    // The path is spelt out for the versions of SQLite that lack the ->> operator.
    private static string Iterations => $"""
        CREATE VIEW iterations AS
        SELECT s.id AS study_id, s.name AS study, r.run, r.problem, r.method, r.repeat,
               coalesce(json_extract(t.iteration, e.fullkey), e.key + 1) AS iteration,
               coalesce(json_extract(t.iteration, e.fullkey)
                   - CASE e.key WHEN 0 THEN 0 ELSE json_extract(t.iteration, '$[' || (e.key - 1) || ']') END, 1) AS merged,
               CASE {Element("phase")} WHEN 1 THEN 'feasibility' WHEN 2 THEN 'optimality' END AS phase,
               CASE {Element("kind")}
                   WHEN 0 THEN 'gradient' WHEN 1 THEN 'plane' WHEN 2 THEN 'pivot' WHEN 3 THEN 'bound-flip' END AS kind,
               {Element("objective")} AS objective,
               {Element("infeasibility")} AS infeasibility,
               {Element("step_length")} AS step_length,
               {Element("direction_norm")} AS direction_norm,
               {Element("working_set")} AS working_set,
               {Element("mu")} AS mu,
               {Element("plane_steps")} AS plane_steps,
               {Element("added")} AS added,
               {Element("released")} AS released,
               {Element("work")} AS work,
               e.value / 1e9 + {Element("ratio_test_nanoseconds")} / 1e9
                   + {Element("plane_step_nanoseconds")} / 1e9 + {Element("refactorization_nanoseconds")} / 1e9 AS seconds,
               e.value / 1e9 AS projection_seconds,
               {Element("ratio_test_nanoseconds")} / 1e9 AS ratio_test_seconds,
               {Element("plane_step_nanoseconds")} / 1e9 AS plane_step_seconds,
               {Element("refactorization_nanoseconds")} / 1e9 AS refactorization_seconds
        FROM traces t
        JOIN results r ON r.study = t.study AND r.run = t.run
        JOIN studies s ON s.number = t.study
        CROSS JOIN json_each(t.projection_nanoseconds) e;
        """;

    // A column that never changes is stored as one element, and so its text has no comma.
    private static string Element(string column) =>
        $"json_extract(t.{column}, CASE instr(t.{column}, ',') WHEN 0 THEN '$[0]' ELSE e.fullkey END)";
}
