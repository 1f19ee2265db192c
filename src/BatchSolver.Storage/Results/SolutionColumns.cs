using System.Buffers;
using BatchSolver.Lp;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Storage.Schema;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage.Results;

/// <summary>An <see cref="Answer"/> in the table <c>solutions</c>, both ways.</summary>
internal static class SolutionColumns
{
    // A shorter vector costs the server little, and the view reads an array faster.
    private const int FewestPacked = 128;

    public static Sql Names { get; } =
        new("point, duals, packed_duals, reduced_costs, packed_reduced_costs, farkas_ray, unbounded_ray");

    /// <summary>The columns that <see cref="Unpack"/> takes.</summary>
    public static string[] PackedNames { get; } = ["packed_duals", "packed_reduced_costs"];

    public static ArenaArray[] Keep(Answer? answer, ArrayArena arena)
    {
        if (answer is null) return [];
        ReadOnlyMemory<double>[] parts = [answer.Values, answer.Duals, answer.ReducedCosts, answer.FarkasRay, answer.UnboundedRay];
        return parts.All(part => part.IsEmpty) ? [] : Array.ConvertAll(parts, part => arena.Keep(part.Span));
    }

    /// <param name="kept">What <see cref="Keep"/> gave.</param>
    /// <param name="rows">Stands at the first of <see cref="Names"/>.</param>
    /// <param name="packed">Room to pack a long vector in; null where the database takes none.</param>
    public static void Write(ArenaArray[] kept, IRowWriter rows, ArrayBufferWriter<byte>? packed)
    {
        (ArenaArray point, ArenaArray duals, ArenaArray reducedCosts) = (kept[0], kept[1], kept[2]);
        point.WriteTo(rows);
        WriteMultipliers(duals, rows, packed);
        WriteMultipliers(reducedCosts, rows, packed);
        foreach (ArenaArray ray in kept.AsSpan(3)) ray.WriteTo(rows);
    }

    public static Answer Read(Row row, RunRecord run) => new(run.Status)
    {
        Values = row.Array<double>(),
        Duals = ReadMultipliers(row),
        ReducedCosts = ReadMultipliers(row),
        FarkasRay = row.Array<double>(),
        UnboundedRay = row.Array<double>(),
        Message = run.Message,
    };

    /// <summary>The array that a column would have held; null unless it is packed.</summary>
    public static double[]? Unpack(byte[][] packed, TableColumn column)
    {
        byte[] vector = column.Name switch { "duals" => packed[0], "reduced_costs" => packed[1], _ => [] };
        return vector.Length == 0 ? null : PackedVector.Unpack(vector);
    }

    private static void WriteMultipliers(ArenaArray vector, IRowWriter rows, ArrayBufferWriter<byte>? packed)
    {
        if (packed is null || vector.Length is < FewestPacked or > PackedVector.Longest)
        {
            vector.WriteTo(rows).AddBytes([]);
            return;
        }

        packed.ResetWrittenCount();
        PackedVector.Pack(vector, packed);
        rows.Add<double>([]).AddBytes(packed.WrittenSpan);
    }

    private static double[] ReadMultipliers(Row row)
    {
        (double[] array, byte[] packed) = (row.Array<double>(), row.BytesOrEmpty());
        return packed.Length == 0 ? array : PackedVector.Unpack(packed);
    }
}
