namespace BatchSolver.Storage.Migrations.Postgres;

/// <summary>What the third migration does beyond the model.</summary>
internal static class PackedTracesSql
{
    public static string[] Statements =>
        [UnpackColumn, Iterations, Compression, SmallerSolutions, Upkeep("traces"), Upkeep("solutions")];

    /// <summary>The arrays of <c>traces</c> that can be packed, in the order of their numbers there.</summary>
    private static (string Name, string Type)[] Columns =>
    [
        ("projection_nanoseconds", "real"), ("ratio_test_nanoseconds", "real"), ("plane_step_nanoseconds", "real"),
        ("refactorization_nanoseconds", "real"), ("iteration", "bigint"), ("phase", "smallint"), ("kind", "smallint"),
        ("objective", "float8"), ("infeasibility", "float8"), ("step_length", "float8"), ("direction_norm", "float8"),
        ("working_set", "integer"), ("mu", "float8"), ("plane_steps", "integer"), ("added", "integer"),
        ("released", "integer"), ("work", "bigint"), ("crossed", "integer"),
    ];

    // SQL has no cast from bytes to a double, so this puts one together from its sign, exponent and fraction.
    private const string UnpackColumn = """
        CREATE FUNCTION unpack_column(packed bytea, number integer) RETURNS float8[]
        LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
        DECLARE
            present integer := get_byte(packed, 4 + 2 * number);
            place integer := get_byte(packed, 5 + 2 * number);
            n integer := get_byte(packed, 0) | (get_byte(packed, 1) << 8) | (get_byte(packed, 2) << 16);
            planes bytea := '';
        BEGIN
            IF present = 0 THEN RETURN NULL; END IF;
            FOR plane IN 0..7 LOOP
                IF (present >> plane) & 1 = 1 THEN
                    planes := planes || substr(packed, 45 + place * n, n);
                    place := place + 1;
                ELSE
                    planes := planes || decode(repeat('00', n), 'hex');
                END IF;
            END LOOP;
            RETURN ARRAY(
                SELECT CASE (high >> 20) & 2047
                           WHEN 2047 THEN CASE low + (high & 1048575) WHEN 0 THEN 'Infinity'::float8 ELSE 'NaN' END
                           WHEN 0 THEN (((high & 1048575)::bigint << 32) + low) * 2::float8 ^ -1074
                           ELSE ((((high & 1048575) + 1048576)::bigint << 32) + low) * 2::float8 ^ (((high >> 20) & 2047) - 1075)
                       END * CASE WHEN high < 0 THEN -1 ELSE 1 END
                FROM (SELECT (get_byte(planes, k) | (get_byte(planes, k + n) << 8) | (get_byte(planes, k + 2 * n) << 16))
                                 + (get_byte(planes, k + 3 * n)::bigint << 24) AS low,
                             get_byte(planes, k + 4 * n) | (get_byte(planes, k + 5 * n) << 8)
                                 | (get_byte(planes, k + 6 * n) << 16) | (get_byte(planes, k + 7 * n) << 24) AS high
                      FROM (SELECT generate_series(0, n - 1) AS k) places
                      OFFSET 0) halves);
        END $$;
        """;

    // The fences make the server unpack each column once for a trace, and not once for each use.
    private static string Iterations => ScenariosSql.Statements
        .Single(statement => statement.StartsWith("CREATE OR REPLACE VIEW iterations", StringComparison.Ordinal))
        .Replace("FROM traces t", "FROM traces stored", StringComparison.Ordinal)
        .Replace("= t.study", "= stored.study", StringComparison.Ordinal)
        .Replace("= t.run", "= stored.run", StringComparison.Ordinal)
        .Extend(
            after: "s.number = stored.study",
            $"\nCROSS JOIN LATERAL (SELECT {Unpacked} FROM (SELECT stored.packed || ''::bytea AS bytes OFFSET 0) whole OFFSET 0) t");

    private static string Unpacked => string.Join(", ", Columns.Select((column, number) =>
        $"coalesce(stored.{column.Name}, unpack_column(bytes, {number})::{column.Type}[]) AS {column.Name}"));

    // The default method would cost more than a trace is worth.
    private const string Compression = """
        DO $$
        BEGIN
            ALTER TABLE traces ALTER packed SET STATISTICS 0;
            IF EXISTS (SELECT FROM pg_settings WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)) THEN
                EXECUTE 'ALTER TABLE traces ALTER packed SET COMPRESSION lz4';
            ELSE
                ALTER TABLE traces ALTER packed SET STORAGE EXTERNAL;
            END IF;
        END $$;
        """;

    // A row of over half a page has the page to itself, so such a row is compressed. It leaves the page only if it must.
    private const string SmallerSolutions = """
        ALTER TABLE solutions SET (toast_tuple_target = 4064),
            ALTER point SET STORAGE MAIN, ALTER duals SET STORAGE MAIN, ALTER reduced_costs SET STORAGE MAIN,
            ALTER farkas_ray SET STORAGE MAIN, ALTER unbounded_ray SET STORAGE MAIN;
        """;

    // These rows never change and are read by their key. Vacuuming them after inserts, and sampling 30,000 of their pages
    // for statistics, would cost half as much as storing them. Deleting a study still starts a vacuum.
    private static string Upkeep(string table) => $"""
        ALTER TABLE {table} ALTER study SET STATISTICS 3, ALTER run SET STATISTICS 3;
        DO $$
        BEGIN
            IF EXISTS (SELECT FROM pg_settings WHERE name = 'autovacuum_vacuum_insert_threshold') THEN
                ALTER TABLE {table} SET (autovacuum_vacuum_insert_threshold = -1, toast.autovacuum_vacuum_insert_threshold = -1);
            END IF;
        END $$;
        """;
}
