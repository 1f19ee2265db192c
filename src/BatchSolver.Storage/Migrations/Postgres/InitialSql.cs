namespace BatchSolver.Storage.Migrations.Postgres;

/// <summary>What the first migration does beyond the model.</summary>
internal static class InitialSql
{
    public static string[] Statements { get; } = [InitialViews.Runs, InitialViews.Answers, InitialViews.Backlog, Iterations, Storage, Arrays];

    // A column that never changes is stored as one element, and unnest pads it with nulls.
    private const string Iterations = """
        CREATE VIEW iterations AS
        SELECT s.id AS study_id, s.name AS study, r.run, r.problem, r.method, r.repeat,
               coalesce(e.iteration, e.place) AS iteration, coalesce(e.iteration - e.previous, 1) AS merged,
               (ARRAY['feasibility', 'optimality'])[coalesce(e.phase, t.phase[1])] AS phase,
               (ARRAY['gradient', 'plane', 'pivot', 'bound-flip'])[coalesce(e.kind, t.kind[1]) + 1] AS kind,
               coalesce(e.objective, t.objective[1]) AS objective,
               coalesce(e.infeasibility, t.infeasibility[1]) AS infeasibility,
               coalesce(e.step_length, t.step_length[1]) AS step_length,
               coalesce(e.direction_norm, t.direction_norm[1]) AS direction_norm,
               coalesce(e.working_set, t.working_set[1]) AS working_set,
               coalesce(e.mu, t.mu[1]) AS mu,
               coalesce(e.plane_steps, t.plane_steps[1]) AS plane_steps,
               coalesce(e.added, t.added[1]) AS added,
               coalesce(e.released, t.released[1]) AS released,
               coalesce(e.work, t.work[1]) AS work,
               p.projection_seconds + p.ratio_test_seconds + p.plane_step_seconds + p.refactorization_seconds AS seconds,
               p.projection_seconds, p.ratio_test_seconds, p.plane_step_seconds, p.refactorization_seconds
        FROM traces t
        JOIN results r ON r.study = t.study AND r.run = t.run
        JOIN studies s ON s.number = t.study
        CROSS JOIN LATERAL unnest(
            t.iteration, 0::bigint || t.iteration, t.phase, t.kind, t.objective, t.infeasibility, t.step_length, t.direction_norm,
            t.working_set, t.mu, t.plane_steps, t.added, t.released, t.work,
            t.projection_nanoseconds, t.ratio_test_nanoseconds, t.plane_step_nanoseconds, t.refactorization_nanoseconds
        ) WITH ORDINALITY AS e(
            iteration, previous, phase, kind, objective, infeasibility, step_length, direction_norm,
            working_set, mu, plane_steps, added, released, work, projection, ratio_test, plane_step, refactorization, place)
        CROSS JOIN LATERAL (
            SELECT e.projection::float8 / 1e9 AS projection_seconds,
                   coalesce(e.ratio_test, t.ratio_test_nanoseconds[1])::float8 / 1e9 AS ratio_test_seconds,
                   coalesce(e.plane_step, t.plane_step_nanoseconds[1])::float8 / 1e9 AS plane_step_seconds,
                   coalesce(e.refactorization, t.refactorization_nanoseconds[1])::float8 / 1e9 AS refactorization_seconds) p
        WHERE e.projection IS NOT NULL;
        """;

    // Trying to compress a small trace costs more than solving its run, so rows that fit a page stay as they are.
    // The rows of packs and workers change all the time, and need room to do so within their page.
    private const string Storage = """
        ALTER TABLE traces SET (toast_tuple_target = 8160);
        ALTER TABLE solutions SET (toast_tuple_target = 8160);
        ALTER TABLE packs SET (fillfactor = 70);
        ALTER TABLE workers SET (fillfactor = 70);
        """;

    // No query searches inside an array, and gathering statistics on their elements takes seconds each time.
    // Where the server has it, LZ4 packs zeros and small integers at a fraction of the default method's cost, which is more than
    // a trace is worth. Neither gains anything on numbers that differ in every digit.
    private const string Arrays = """
        DO $$
        DECLARE
            item record;
            has_lz4 boolean := EXISTS (SELECT FROM pg_settings WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals));
        BEGIN
            FOR item IN
                SELECT a.attrelid::regclass AS owner, a.attname AS name
                FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
                WHERE a.attrelid IN ('traces'::regclass, 'solutions'::regclass) AND t.typcategory = 'A'
            LOOP
                EXECUTE format('ALTER TABLE %s ALTER %I SET STATISTICS 0', item.owner, item.name);
                IF item.name IN ('objective', 'step_length', 'direction_norm', 'projection_nanoseconds', 'ratio_test_nanoseconds')
                    OR (NOT has_lz4 AND item.owner = 'traces'::regclass) THEN
                    EXECUTE format('ALTER TABLE %s ALTER %I SET STORAGE EXTERNAL', item.owner, item.name);
                ELSIF has_lz4 THEN
                    EXECUTE format('ALTER TABLE %s ALTER %I SET COMPRESSION lz4', item.owner, item.name);
                END IF;
            END LOOP;
        END $$;
        """;
}
