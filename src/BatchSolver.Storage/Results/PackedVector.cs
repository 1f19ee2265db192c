using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using BatchSolver.Storage.Jobs;

namespace BatchSolver.Storage.Results;

/// <summary>A vector in one binary value, without its zeros. At a vertex, many of the multipliers are zero.</summary>
/// <remarks>
/// The value begins with the nonzeros, as the only column of a <see cref="PackedColumns"/>. A mask follows, with a bit
/// for each element that is set where it is not zero. The last four bytes are the vector's length, with the lowest
/// first. The SQL function <c>unpack_vector</c> reads the same.
/// </remarks>
internal static class PackedVector
{
    /// <summary>The SQL functions read three bytes of a length.</summary>
    public const int Longest = (1 << 24) - 1;

    /// <param name="vector">Of doubles. They are compared by bits, so that a negative zero keeps its sign.</param>
    /// <param name="packed">Where the value goes.</param>
    public static void Pack(ArenaArray vector, ArrayBufferWriter<byte> packed)
    {
        ReadOnlySpan<long> elements = vector.As<long>();
        ArgumentOutOfRangeException.ThrowIfGreaterThan(elements.Length, Longest);
        PackNonzeros(elements, packed);

        int bytes = MaskBytes(elements.Length) + sizeof(int);
        Span<byte> tail = packed.GetSpan(bytes)[..bytes];
        tail.Clear();
        for (int k = 0; k < elements.Length; k++) tail[k >> 3] |= (byte)(OneUnlessZero(elements[k]) << (k & 7));
        BinaryPrimitives.WriteInt32LittleEndian(tail[^sizeof(int)..], elements.Length);
        packed.Advance(bytes);
    }

    public static double[] Unpack(ReadOnlySpan<byte> packed)
    {
        var vector = new double[BinaryPrimitives.ReadInt32LittleEndian(packed[^sizeof(int)..])];
        ReadOnlySpan<byte> mask = packed[^(MaskBytes(vector.Length) + sizeof(int))..];
        double[] nonzeros = PackedColumns.Unpack<double>(packed, 0);
        for (int k = 0, next = 0; k < vector.Length; k++)
        {
            if ((mask[k >> 3] & (1 << (k & 7))) != 0) vector[k] = nonzeros[next++];
        }

        return vector;
    }

    private static void PackNonzeros(ReadOnlySpan<long> elements, ArrayBufferWriter<byte> packed)
    {
        byte[] room = ArrayPool<byte>.Shared.Rent(elements.Length * sizeof(long));
        Span<long> nonzeros = MemoryMarshal.Cast<byte, long>(room.AsSpan());
        int count = 0;
        foreach (long element in elements)
        {
            nonzeros[count] = element;
            count += OneUnlessZero(element);
        }

        PackedColumns.Pack([new ArenaArray(TypeCode.Double, room.AsMemory(0, count * sizeof(long)))], count, packed);
        ArrayPool<byte>.Shared.Return(room);
    }

    // Arithmetic on this takes the place of a branch, which the processor could not predict.
    private static int OneUnlessZero(long bits) => bits != 0 ? 1 : 0;

    private static int MaskBytes(int length) => (length + 7) / 8;
}
