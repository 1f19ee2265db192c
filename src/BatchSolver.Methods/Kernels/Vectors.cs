using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BatchSolver.Methods.Kernels;

/// <summary>Vectorised operations on spans of any length. The first span gives the length; the others may be longer.</summary>
internal static class Vectors
{
    /// <summary>A length that every supported vector width divides: one cache line of doubles.</summary>
    public const int Line = 8;

    private static int Width => Vector<double>.Count;

    public static int Padded(int length) => (length + Line - 1) / Line * Line;

    /// <summary>The length rounded up to whole vector registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Whole(int length) => (length + Width - 1) & -Width;

    /// <summary>
    /// Copies the entries from one position up to another, and zeros in place of the others. Lengths are
    /// <see cref="Whole"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CopyBetween(Span<double> target, ReadOnlySpan<double> source, int from, int to)
    {
        ref double y = ref First(target), x = ref First(source[..target.Length]);
        Vector<long> positions = Vector<long>.Indices, first = new(from - 1), end = new(to);
        for (int k = 0; k <= target.Length - Width; k += Width, positions += new Vector<long>(Width))
        {
            Vector<long> isInside = Vector.GreaterThan(positions, first) & Vector.LessThan(positions, end);
            Store(Load(ref x, k) & Vector.AsVectorDouble(isInside), ref y, k);
        }
    }

    /// <summary>
    /// target = factor·source, but for one entry that is given. Lengths are <see cref="Whole"/>. Storing the entry
    /// afterwards would stall the next load of its register.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ScaleWith(Span<double> target, ReadOnlySpan<double> source, double factor, int position, double entry)
    {
        ref double y = ref First(target), x = ref First(source[..target.Length]);
        Vector<long> positions = Vector<long>.Indices, given = new(position);
        for (int k = 0; k <= target.Length - Width; k += Width, positions += new Vector<long>(Width))
            Store(Vector.ConditionalSelect(Vector.Equals(positions, given), new Vector<double>(entry), factor * Load(ref x, k)), ref y, k);
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double a = ref First(left), b = ref First(right[..left.Length]);
        Vector<double> even = default, odd = default;
        int k = 0;
        for (; k <= left.Length - (2 * Width); k += 2 * Width)
        {
            even = Vector.MultiplyAddEstimate(Load(ref a, k), Load(ref b, k), even);
            odd = Vector.MultiplyAddEstimate(Load(ref a, k + Width), Load(ref b, k + Width), odd);
        }

        if (k <= left.Length - Width)
        {
            even = Vector.MultiplyAddEstimate(Load(ref a, k), Load(ref b, k), even);
            k += Width;
        }

        double sum = Vector.Sum(even + odd);
        for (; k < left.Length; k++) sum += left[k] * right[k];
        return sum;
    }

    /// <summary>Σ weight·value².</summary>
    public static double WeightedSquares(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        ref double a = ref First(values), w = ref First(weights[..values.Length]);
        Vector<double> even = default, odd = default;
        int k = 0;
        for (; k <= values.Length - (2 * Width); k += 2 * Width)
        {
            Vector<double> first = Load(ref a, k), second = Load(ref a, k + Width);
            even = Vector.MultiplyAddEstimate(first * first, Load(ref w, k), even);
            odd = Vector.MultiplyAddEstimate(second * second, Load(ref w, k + Width), odd);
        }

        double sum = Vector.Sum(even + odd);
        for (; k < values.Length; k++) sum += values[k] * values[k] * weights[k];
        return sum;
    }

    public static double MaxAbs(ReadOnlySpan<double> values)
    {
        ref double a = ref First(values);
        Vector<double> largest = default;
        int k = 0;
        for (; k <= values.Length - Width; k += Width) largest = Vector.MaxNative(largest, Vector.Abs(Load(ref a, k)));

        double result = 0;
        for (int lane = 0; lane < Width; lane++) result = double.MaxNative(result, largest[lane]);
        for (; k < values.Length; k++) result = double.MaxNative(result, Math.Abs(values[k]));
        return result;
    }

    /// <summary>Infinity where there are no values.</summary>
    public static double MinAbs(ReadOnlySpan<double> values)
    {
        ref double a = ref First(values);
        var least = new Vector<double>(double.PositiveInfinity);
        int k = 0;
        for (; k <= values.Length - Width; k += Width) least = Vector.MinNative(least, Vector.Abs(Load(ref a, k)));

        double result = double.PositiveInfinity;
        for (int lane = 0; lane < Width; lane++) result = double.MinNative(result, least[lane]);
        for (; k < values.Length; k++) result = double.MinNative(result, Math.Abs(values[k]));
        return result;
    }

    /// <summary>Whether any value is above zero, for a side of +1, or below it, for −1.</summary>
    public static bool AnyBeyondZero(ReadOnlySpan<double> values, int side)
    {
        ref double a = ref First(values);
        Vector<long> found = default;
        int k = 0;
        for (; k <= values.Length - Width; k += Width) found |= Vector.GreaterThan(Load(ref a, k) * side, default);
        for (; k < values.Length; k++)
        {
            if (values[k] * side > 0) return true;
        }

        return found != Vector<long>.Zero;
    }

    /// <summary>target += factor·source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref double y = ref First(target), x = ref First(source[..target.Length]);
        var f = new Vector<double>(factor);
        int k = 0;
        for (; k <= target.Length - Width; k += Width) Store(Vector.MultiplyAddEstimate(f, Load(ref x, k), Load(ref y, k)), ref y, k);
        for (; k < target.Length; k++) target[k] += factor * source[k];
    }

    /// <summary>target = origin + factor·source.</summary>
    public static void Offset(Span<double> target, ReadOnlySpan<double> origin, double factor, ReadOnlySpan<double> source)
    {
        ref double y = ref First(target), o = ref First(origin[..target.Length]), x = ref First(source[..target.Length]);
        var f = new Vector<double>(factor);
        int k = 0;
        for (; k <= target.Length - Width; k += Width) Store(Vector.MultiplyAddEstimate(f, Load(ref x, k), Load(ref o, k)), ref y, k);
        for (; k < target.Length; k++) target[k] = origin[k] + (factor * source[k]);
    }

    /// <summary>target += factor·source².</summary>
    public static void AddSquares(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref double y = ref First(target), x = ref First(source[..target.Length]);
        var f = new Vector<double>(factor);
        int k = 0;
        for (; k <= target.Length - Width; k += Width)
        {
            Vector<double> value = Load(ref x, k);
            Store(Vector.MultiplyAddEstimate(f * value, value, Load(ref y, k)), ref y, k);
        }

        for (; k < target.Length; k++) target[k] += factor * source[k] * source[k];
    }

    /// <summary>target = factor·left·right, entry by entry. The target may be one of the two.</summary>
    public static void Multiply(Span<double> target, ReadOnlySpan<double> left, ReadOnlySpan<double> right, double factor = 1)
    {
        ref double y = ref First(target), a = ref First(left[..target.Length]), b = ref First(right[..target.Length]);
        var f = new Vector<double>(factor);
        int k = 0;
        for (; k <= target.Length - Width; k += Width) Store(f * Load(ref a, k) * Load(ref b, k), ref y, k);
        for (; k < target.Length; k++) target[k] = factor * left[k] * right[k];
    }

    public static void Scale(Span<double> target, double factor)
    {
        ref double y = ref First(target);
        var f = new Vector<double>(factor);
        int k = 0;
        for (; k <= target.Length - Width; k += Width) Store(f * Load(ref y, k), ref y, k);
        for (; k < target.Length; k++) target[k] *= factor;
    }

    /// <summary>Replaces each positive entry by its reciprocal, and each other one by 1.</summary>
    public static void Invert(Span<double> target)
    {
        ref double y = ref First(target);
        int k = 0;
        for (; k <= target.Length - Width; k += Width)
        {
            Vector<double> value = Load(ref y, k), one = Vector<double>.One;
            Store(one / Vector.ConditionalSelect(Vector.GreaterThan(value, default), value, one), ref y, k);
        }

        for (; k < target.Length; k++) target[k] = target[k] > 0 ? 1 / target[k] : 1;
    }

    public static void SquareRoot(Span<double> target)
    {
        ref double y = ref First(target);
        int k = 0;
        for (; k <= target.Length - Width; k += Width) Store(Vector.SquareRoot(Load(ref y, k)), ref y, k);
        for (; k < target.Length; k++) target[k] = Math.Sqrt(target[k]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ref double First(ReadOnlySpan<double> span) => ref MemoryMarshal.GetReference(span);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Load(ref double origin, nint offset) => Vector.LoadUnsafe(ref origin, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Store(Vector<double> value, ref double origin, nint offset) => value.StoreUnsafe(ref origin, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void StoreFour(
        ref double origin, Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
    {
        Store(a, ref origin, 0);
        Store(b, ref origin, Width);
        Store(c, ref origin, 2 * Width);
        Store(d, ref origin, 3 * Width);
    }

    /// <summary>One bit for each lane of a comparison.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static uint Lanes(Vector<long> mask) => Width switch
    {
        2 => mask.AsVector128().ExtractMostSignificantBits(),
        4 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)mask.AsVector512().ExtractMostSignificantBits(),
    };
}
