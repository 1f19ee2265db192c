namespace BatchSolver.Storage.Migrations.Postgres;

/// <summary>What the fourth migration does beyond the model.</summary>
internal static class PackedMultipliersSql
{
    public static string[] Statements => [UnpackVector, Answers, Storage("packed_duals"), Storage("packed_reduced_costs")];

    // The view passes the nonzeros in. A call from here would depend on the reader's search path.
    private const string UnpackVector = """
        CREATE FUNCTION unpack_vector(packed bytea, nonzeros float8[]) RETURNS float8[]
        LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
        DECLARE
            bytes bytea := packed || ''::bytea;
            tail integer := length(bytes) - 4;
            n integer := get_byte(bytes, tail) | (get_byte(bytes, tail + 1) << 8) | (get_byte(bytes, tail + 2) << 16);
            mask bytea := substr(bytes, tail - (n + 7) / 8 + 1);
            vector float8[] := array_fill(0::float8, ARRAY[n]);
            taken integer := 0;
        BEGIN
            FOR k IN 1..n LOOP
                IF get_bit(mask, k - 1) = 1 THEN
                    taken := taken + 1;
                    vector[k] := nonzeros[taken];
                END IF;
            END LOOP;
            RETURN vector;
        END $$;
        """;

    private static string Answers => InitialViews.Answers
        .Extend(after: "CREATE", " OR REPLACE")
        .Replace("a.duals", Unpacked("duals"), StringComparison.Ordinal)
        .Replace("a.reduced_costs", Unpacked("reduced_costs"), StringComparison.Ordinal);

    private static string Unpacked(string column) => $"""
        coalesce(a.{column}, unpack_vector(a.packed_{column}, coalesce(unpack_column(a.packed_{column}, 0), ARRAY[]::float8[])))
        AS {column}
        """;

    // As for the arrays beside it.
    private static string Storage(string column) => $"""
        ALTER TABLE solutions ALTER {column} SET STATISTICS 0, ALTER {column} SET STORAGE MAIN;
        DO $$
        BEGIN
            IF EXISTS (SELECT FROM pg_settings WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)) THEN
                EXECUTE 'ALTER TABLE solutions ALTER {column} SET COMPRESSION lz4';
            END IF;
        END $$;
        """;
}
