using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>
/// Small vector kernels, mostly to take unpredictable branches out of sparse loops. Their width is fixed, and processors without it
/// work in halves, so that sums round alike everywhere.
/// </summary>
internal static class Lanes
{
    /// <summary>Counted work takes this many operations on a run of numbers for one on an indexed entry, on every machine.</summary>
    public const int Speedup = 4;

    /// <summary>For each mask of four bits, the places of those that are set.</summary>
    private static ReadOnlySpan<int> SetBits =>
    [
        0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 1, 2, 0, 0, 0, 1, 2, 0,
        3, 0, 0, 0, 0, 3, 0, 0, 1, 3, 0, 0, 0, 1, 3, 0, 2, 3, 0, 0, 0, 2, 3, 0, 1, 2, 3, 0, 0, 1, 2, 3,
    ];

    /// <summary>Lists those of four indices, from the first on, whose lanes are set; returns how many. It writes all four places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int List(Vector256<double> chosen, int first, ref int list)
    {
        uint bits = chosen.ExtractMostSignificantBits();
        (Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(SetBits), 4 * bits) + Vector128.Create(first)).StoreUnsafe(ref list);
        return BitOperations.PopCount(bits);
    }

    /// <summary>The least and the greatest of some numbers, and how many reach a threshold.</summary>
    public static (int Least, int Greatest, int Reaching) Survey(ReadOnlySpan<int> numbers, int threshold)
    {
        Vector128<int> lows = Vector128.Create(int.MaxValue), highs = Vector128<int>.Zero, counts = Vector128<int>.Zero;
        foreach (Vector128<int> four in MemoryMarshal.Cast<int, Vector128<int>>(numbers))
        {
            (lows, highs) = (Vector128.Min(lows, four), Vector128.Max(highs, four));
            counts -= Vector128.GreaterThanOrEqual(four, Vector128.Create(threshold));
        }

        int least = Math.Min(Math.Min(lows[0], lows[1]), Math.Min(lows[2], lows[3]));
        int greatest = Math.Max(Math.Max(highs[0], highs[1]), Math.Max(highs[2], highs[3])), reaching = Vector128.Sum(counts);
        foreach (int number in numbers[(numbers.Length & -4)..])
            (least, greatest, reaching) = (Math.Min(least, number), Math.Max(greatest, number), reaching + (number >= threshold ? 1 : 0));
        return (least, greatest, reaching);
    }

    /// <summary>The value where the test exceeds the limit, else zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double IfAbove(double test, double limit, double value) =>
        (Vector128.GreaterThan(Lane(test), Lane(limit)) & Lane(value)).ToScalar();

    /// <summary>The greater of two numbers that are not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Max(int left, int right) => left - ((left - right) & ((left - right) >> 31));

    /// <summary>The value, negated where the other number is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TimesSignOf(double value, double other) =>
        (Lane(value) ^ (Lane(other) & Vector128.Create(-0.0))).ToScalar();

    /// <summary>One bit for each of 32 bytes, which are 0 or 255.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint NonzeroMask32(ref byte first) =>
        Vector128.LoadUnsafe(ref first).ExtractMostSignificantBits()
        | (Vector128.LoadUnsafe(ref first, 16).ExtractMostSignificantBits() << 16);

    /// <summary>One bit for each of 64 numbers that is not zero.</summary>
    public static ulong NonzeroMask64(ref double first)
    {
        ulong zeros = 0;
        for (int k = 0; k < 64; k += 8)
        {
            uint low = Vector256.IsZero(Vector256.LoadUnsafe(ref first, (nuint)k)).ExtractMostSignificantBits();
            uint high = Vector256.IsZero(Vector256.LoadUnsafe(ref first, (nuint)k + 4)).ExtractMostSignificantBits();
            zeros |= (ulong)(low | (high << 4)) << k;
        }

        return ~zeros;
    }

    /// <summary>The greatest of 32 numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max32(ref double first)
    {
        Vector256<double> all = Vector256.MaxNative(Max16(ref first), Max16(ref Unsafe.Add(ref first, 16)));
        Vector128<double> pair = Vector128.MaxNative(all.GetLower(), all.GetUpper());
        return double.MaxNative(pair[0], pair[1]);
    }

    /// <summary>The first place among 32 numbers that holds the value, bit for bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf32(ref double first, double value) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<double, long>(ref first), 32).IndexOf(BitConverter.DoubleToInt64Bits(value));

    /// <summary>Subtracts a multiple of one run of numbers from another.</summary>
    public static void Subtract(Span<double> target, double multiple, ReadOnlySpan<double> source)
    {
        ReadOnlySpan<Vector256<double>> from = MemoryMarshal.Cast<double, Vector256<double>>(source);
        Span<Vector256<double>> to = MemoryMarshal.Cast<double, Vector256<double>>(target)[..from.Length];
        var factor = Vector256.Create(multiple);
        for (int i = 0; i < from.Length; i++) to[i] -= factor * from[i];
        for (int i = from.Length * Vector256<double>.Count; i < source.Length; i++) target[i] -= multiple * source[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Lane(double value) => Vector128.CreateScalarUnsafe(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Max16(ref double first) => Vector256.MaxNative(
        Vector256.MaxNative(Vector256.LoadUnsafe(ref first), Vector256.LoadUnsafe(ref first, 4)),
        Vector256.MaxNative(Vector256.LoadUnsafe(ref first, 8), Vector256.LoadUnsafe(ref first, 12)));
}
