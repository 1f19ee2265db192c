using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using BatchSolver.Methods;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Storage.Schema;

namespace BatchSolver.Storage.Results;

/// <summary>A trace as the arrays of the table <c>traces</c>, both ways. <see cref="TraceRow"/> says what they leave out.</summary>
internal static class TraceColumns
{
    private const string EntryNames =
        "projection_nanoseconds, ratio_test_nanoseconds, plane_step_nanoseconds, refactorization_nanoseconds, "
        + "iteration, phase, kind, objective, infeasibility, step_length, direction_norm, working_set, mu, plane_steps, "
        + "added, released, work, crossed";

    private const string PathNames = "path_iteration, path_x, path_y";

    // A shorter trace fits a page as it is, and the server would not compress it.
    private const int FewestPacked = 128;

    private static readonly string[] EntryColumns = EntryNames.Split(", ");

    /// <summary>The columns of <see cref="Write"/>.</summary>
    public static Sql Names { get; } = new($"packed, {EntryNames}, {PathNames}");

    /// <summary>The columns that <see cref="ReadEntries"/> takes, of the alias <c>t</c>.</summary>
    public static Sql Entries { get; } = new($"t.packed, t.{string.Join(", t.", EntryColumns)}");

    public static Sql Path { get; } = new(PathNames);

    public static ArenaArray[] Keep(Trace? trace, ArrayArena arena)
    {
        if (trace is null or { Entries.Count: 0, Path.Count: 0 }) return [];

        TraceEntry[] entries = trace.Entries as TraceEntry[] ?? [.. trace.Entries];
        long[] scratch = ArrayPool<long>.Shared.Rent(EntryColumns.Length * entries.Length);
        var by = new TraceByColumn(entries, scratch);
        ArenaArray[] columns =
        [
            arena.Keep<float>(by.Projection),
            Column(by.RatioTest),
            Column(by.PlaneStep),
            Column(by.Refactorization),
            by.Iteration is [.., var last] && last == entries.Length ? default : arena.Keep<long>(by.Iteration),
            Column(by.Phase),
            Column(by.Kind),
            Column(by.Objective),
            Column(by.Infeasibility),
            Column(by.StepLength),
            Column(by.DirectionNorm),
            Column(by.WorkingSet),
            Column(by.Mu),
            Column(by.PlaneSteps),
            Column(by.Added),
            Column(by.Released),
            Column(by.Work),
            by.Crossed.ContainsAnyExcept(0) ? Column(by.Crossed) : default,
            arena.Keep<long>([.. trace.Path.Select(point => point.Iteration)]),
            arena.Keep<double>([.. trace.Path.Select(point => point.X)]),
            arena.Keep<double>([.. trace.Path.Select(point => point.Y)]),
        ];
        ArrayPool<long>.Shared.Return(scratch);
        return columns;

        ArenaArray Column<T>(Span<T> values) where T : unmanaged, INumber<T> =>
            arena.Keep<T>(IsConstant<T>(values) ? values[..1] : values);
    }

    /// <param name="kept">What <see cref="Keep"/> gave.</param>
    /// <param name="rows">Stands at the first of <see cref="Names"/>.</param>
    /// <param name="packed">Room to pack a long trace in; null where the database takes none.</param>
    public static void Write(ArenaArray[] kept, IRowWriter rows, ArrayBufferWriter<byte>? packed)
    {
        packed?.ResetWrittenCount();
        int length = kept[0].Length;
        if (packed is not null && length >= FewestPacked)
            PackedColumns.Pack(kept.AsSpan(0, EntryColumns.Length), length, packed);

        ReadOnlySpan<byte> bytes = packed is null ? [] : packed.WrittenSpan;
        rows.AddBytes(bytes);
        for (int column = 0; column < kept.Length; column++)
        {
            bool isPacked = column < EntryColumns.Length && PackedColumns.Holds(bytes, column);
            (isPacked ? default : kept[column]).WriteTo(rows);
        }
    }

    /// <summary>The array that a column would have held; null unless it is among the packed ones.</summary>
    public static Array? Unpack(byte[] packed, TableColumn column)
    {
        int number = Array.IndexOf(EntryColumns, column.Name);
        if (number < 0 || !PackedColumns.Holds(packed, number)) return null;
        return Type.GetTypeCode(column.Type.GetElementType()) switch
        {
            TypeCode.Int16 => PackedColumns.Unpack<short>(packed, number),
            TypeCode.Int32 => PackedColumns.Unpack<int>(packed, number),
            TypeCode.Int64 => PackedColumns.Unpack<long>(packed, number),
            TypeCode.Single => PackedColumns.Unpack<float>(packed, number),
            _ => PackedColumns.Unpack<double>(packed, number),
        };
    }

    public static TraceEntry[] ReadEntries(Row row)
    {
        byte[] packed = row.BytesOrEmpty();
        int next = 0;
        float[] projection = Stored<float>();
        int count = projection.Length;
        float[] ratioTest = Column<float>(), plane = Column<float>(), refactoring = Column<float>();
        long[] iteration = Stored<long>() is { Length: > 0 } merged ? merged : [.. Enumerable.InfiniteSequence(1L, 1).Take(count)];
        short[] phase = Column<short>(), kind = Column<short>();
        double[] objective = Column<double>(), infeasibility = Column<double>();
        double[] step = Column<double>(), norm = Column<double>();
        int[] workingSet = Column<int>();
        double[] mu = Column<double>();
        int[] planeSteps = Column<int>(), added = Column<int>(), released = Column<int>();
        long[] work = Column<long>();
        int[] crossed = Column<int>();

        var entries = new TraceEntry[count];
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] = new TraceEntry
            {
                Iteration = iteration[k],
                Count = iteration[k] - (k == 0 ? 0 : iteration[k - 1]),
                State = new IterationState(
                    (Phase)phase[k], (StepKind)kind[k], objective[k], infeasibility[k], step[k], norm[k], workingSet[k], mu[k]),
                PlaneSteps = planeSteps[k],
                Added = added[k],
                Released = released[k],
                Crossed = crossed.Length == 0 ? 0 : crossed[k],
                Work = work[k],
                ProjectionSeconds = projection[k] / 1e9,
                RatioTestSeconds = ratioTest[k] / 1e9,
                PlaneStepSeconds = plane[k] / 1e9,
                RefactorizationSeconds = refactoring[k] / 1e9,
            };
        }

        return entries;

        T[] Column<T>() where T : unmanaged, INumber<T>
        {
            T[] stored = Stored<T>();
            return stored is [var constant] ? [.. Enumerable.Repeat(constant, count)] : stored;
        }

        T[] Stored<T>() where T : unmanaged, INumber<T>
        {
            (T[] array, int column) = (row.Array<T>(), next++);
            return PackedColumns.Holds(packed, column) ? PackedColumns.Unpack<T>(packed, column) : array;
        }
    }

    public static PathPoint[] ReadPath(Row row) =>
        [.. row.Array<long>().Zip(row.Array<double>(), row.Array<double>())
            .Select(point => new PathPoint(point.First, point.Second, point.Third))];

    // By bits, so that NaN equals itself and the two zeros differ.
    private static bool IsConstant<T>(ReadOnlySpan<T> values) where T : unmanaged =>
        values.Length > 1 && MemoryMarshal.AsBytes(values[1..]).SequenceEqual(MemoryMarshal.AsBytes(values[..^1]));
}
