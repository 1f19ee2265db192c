using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using BatchSolver.Storage.Jobs;

namespace BatchSolver.Storage.Results;

/// <summary>
/// Equally long columns of numbers in one binary value. PostgreSQL parses an array element by element and cannot
/// compress one of doubles. It takes this whole, and compresses away most of the signs and exponents.
/// </summary>
/// <remarks>
/// A column is doubles in eight <i>planes</i>: the lowest bytes of all, then the next, and so on. Planes of zeros are
/// left out. The value begins with the columns' length, in four bytes with the lowest first. Two bytes for each of
/// twenty columns follow: a bit for each plane that it has, and the number of planes before its first. Then come the
/// planes. The SQL function <c>unpack_column</c> reads the same.
/// </remarks>
internal static class PackedColumns
{
    private const int MostColumns = 20, HeaderBytes = sizeof(int) + (2 * MostColumns), Planes = sizeof(double);

    /// <summary>Packs the columns that have this length, except those of zeros and those that doubles would round.</summary>
    public static void Pack(ReadOnlySpan<ArenaArray> columns, int length, ArrayBufferWriter<byte> packed)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(columns.Length, MostColumns);
        Span<byte> target = packed.GetSpan(PlaneStart(columns.Length * Planes, length));
        target[..HeaderBytes].Clear();
        BinaryPrimitives.WriteInt32LittleEndian(target, length);

        double[] numbers = ArrayPool<double>.Shared.Rent(length);
        ReadOnlySpan<ulong> bits = MemoryMarshal.Cast<double, ulong>(numbers.AsSpan(0, length));
        int written = 0;
        for (int column = 0; column < columns.Length; column++)
        {
            if (columns[column].Length != length || !columns[column].TryWiden(numbers)) continue;

            target[Entry(column) + 1] = (byte)written;
            for (int plane = 0; plane < Planes; plane++)
            {
                Span<byte> bytes = target.Slice(PlaneStart(written, length), length);
                CopyPlane(bits, 8 * plane, bytes);
                if (!bytes.ContainsAnyExcept((byte)0)) continue;
                target[Entry(column)] |= (byte)(1 << plane);
                written++;
            }
        }

        ArrayPool<double>.Shared.Return(numbers);
        packed.Advance(PlaneStart(written, length));
    }

    public static bool Holds(ReadOnlySpan<byte> packed, int column) => !packed.IsEmpty && packed[Entry(column)] != 0;

    /// <summary>A column that the value <see cref="Holds"/>.</summary>
    public static T[] Unpack<T>(ReadOnlySpan<byte> packed, int column) where T : INumber<T>
    {
        int length = BinaryPrimitives.ReadInt32LittleEndian(packed), next = packed[Entry(column) + 1];
        var bits = new ulong[length];
        for (int plane = 0; plane < Planes; plane++)
        {
            if ((packed[Entry(column)] & (1 << plane)) == 0) continue;
            ReadOnlySpan<byte> bytes = packed.Slice(PlaneStart(next++, length), length);
            for (int k = 0; k < bits.Length; k++) bits[k] |= (ulong)bytes[k] << (8 * plane);
        }

        return Array.ConvertAll(bits, number => T.CreateChecked(BitConverter.UInt64BitsToDouble(number)));
    }

    private static int Entry(int column) => sizeof(int) + (2 * column);

    private static int PlaneStart(int plane, int length) => HeaderBytes + (plane * length);

    private static void CopyPlane(ReadOnlySpan<ulong> bits, int shift, Span<byte> bytes)
    {
        ReadOnlySpan<Vector<ulong>> rest = MemoryMarshal.Cast<ulong, Vector<ulong>>(bits);
        int done = 0;
        for (; rest.Length >= 8; rest = rest[8..], done += Vector<byte>.Count)
            Vector.Narrow(LowWords(rest, shift), LowWords(rest[4..], shift)).CopyTo(bytes[done..]);
        for (; done < bytes.Length; done++) bytes[done] = (byte)(bits[done] >> shift);
    }

    private static Vector<ushort> LowWords(ReadOnlySpan<Vector<ulong>> bits, int shift) => Vector.Narrow(
        Vector.Narrow(bits[0] >> shift, bits[1] >> shift), Vector.Narrow(bits[2] >> shift, bits[3] >> shift));
}
