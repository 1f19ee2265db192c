using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Results;
using BatchSolver.Storage.Schema;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Storage.Archives;

/// <summary>Writes one study's records, in the order that <see cref="ArchiveFormat"/> gives.</summary>
/// <param name="session">A snapshot, so that a study that is still running comes out whole.</param>
/// <param name="study">The study.</param>
/// <param name="archive">Where the records go.</param>
internal sealed class ArchiveExport(Session session, StudyStatus study, RecordWriter archive)
{
    private delegate Array? Unpack(byte[][] packed, TableColumn column);

    private Sql ItsWorkers =>
        new($"SELECT worker FROM results WHERE study = {study.Number} UNION SELECT worker FROM attempts WHERE study = {study.Number}");

    public async Task WriteAsync(StudyDefinition definition)
    {
        await archive.BeginAsync();
        await archive.WriteAsync(
            study.Id, definition.ToJson(), study.State.ToText(), study.Priority,
            study.Submitted.UtcDateTime, study.Started?.UtcDateTime, study.Finished?.UtcDateTime);
        foreach (string hash in definition.Hashes)
        {
            await archive.WriteAsync(hash, await ProblemStore.SizeAsync(session, hash));
            await foreach (byte[] part in ProblemStore.PartsAsync(session, hash)) await archive.WriteAsync([part]);
            await archive.EndListAsync();
        }

        await WriteListAsync(
            $"""
            SELECT id, session, name, machine, processor, runtime, version, slots, cores, dedicated, done, started_at, seen_at
            FROM workers WHERE id IN ({ItsWorkers}) ORDER BY id
            """,
            row =>
            [
                row.Int32(), row.Guid(), row.Text(), row.Text(), row.Text(), row.Text(), row.Text(), row.Int32(), row.Int32(),
                row.Boolean(), row.Int64(), row.Time().UtcDateTime, row.Time().UtcDateTime,
            ]);
        await WriteListAsync(
            $"SELECT worker, listing FROM worker_solvers WHERE worker IN ({ItsWorkers})", row => [row.Int32(), row.Text()]);
        foreach (TableShape table in ArchiveFormat.Tables)
        {
            await archive.WriteAsync([.. table.Columns.Select(column => column.Name)]);
            (string[] packed, Unpack unpack) = PackingOf(table);
            Sql selected = new(string.Join(", ", [.. packed, .. table.Columns.Select(column => column.Name)]));
            await WriteListAsync(
                $"SELECT {selected} FROM {new Sql(table.Name)} WHERE study = {study.Number}",
                row => Read(row, packed, unpack, table.Columns));
        }

        await archive.CompleteAsync();
    }

    private static (string[] Names, Unpack Unpack) PackingOf(TableShape table) => table.Name switch
    {
        "traces" => (["packed"], (packed, column) => TraceColumns.Unpack(packed[0], column)),
        "solutions" => (SolutionColumns.PackedNames, SolutionColumns.Unpack),
        _ => ([], (_, _) => null),
    };

    // An archive holds plain arrays, which any database takes.
    private static object?[] Read(Row row, string[] packedNames, Unpack unpack, TableColumn[] columns)
    {
        byte[][] packed = Array.ConvertAll(packedNames, _ => row.BytesOrEmpty());
        return Array.ConvertAll(columns, column => Read(row, column.Type) ?? unpack(packed, column));
    }

    private static object? Read(Row row, Type type)
    {
        if (row.SkipNull()) return null;
        if (type == typeof(bool)) return row.Boolean();
        if (type == typeof(int)) return row.Int32();
        if (type == typeof(long)) return row.Int64();
        if (type == typeof(double)) return row.Double();
        if (type == typeof(string)) return row.Text();
        if (type == typeof(Guid)) return row.Guid();
        if (type == typeof(DateTime)) return row.Time().UtcDateTime;
        if (type == typeof(short[])) return row.Array<short>();
        if (type == typeof(int[])) return row.Array<int>();
        if (type == typeof(long[])) return row.Array<long>();
        if (type == typeof(float[])) return row.Array<float>();
        if (type == typeof(double[])) return row.Array<double>();
        throw new NotSupportedException($"An archive holds no {type.Name}.");
    }

    private async Task WriteListAsync(FormattableString query, Func<Row, object?[]> read)
    {
        await foreach (object?[] record in session.StreamAsync(query, read)) await archive.WriteAsync(record);
        await archive.EndListAsync();
    }
}
