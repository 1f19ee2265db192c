using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static BatchSolver.Methods.Kernels.Vectors;

namespace BatchSolver.Methods.Kernels;

/// <summary>
/// Products with a stack: vectors laid one after another, a stride apart. Vector lengths are multiples of the
/// processor's vector width.
/// </summary>
internal static class Stacks
{
    private static int Width => Vector<double>.Count;

    /// <summary>dots[i] = vector i · probe.</summary>
    public static void Dots(Span<double> dots, ReadOnlySpan<double> stack, int stride, ReadOnlySpan<double> probe)
    {
        ref double top = ref Checked(stack, stride, dots.Length, probe.Length), p = ref First(probe);
        int i = 0;
        for (; i <= dots.Length - 4; i += 4)
        {
            ref double v0 = ref Unsafe.Add(ref top, (nint)i * stride), v1 = ref Unsafe.Add(ref v0, stride);
            ref double v2 = ref Unsafe.Add(ref v1, stride), v3 = ref Unsafe.Add(ref v2, stride);
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            for (nint k = 0; k < probe.Length; k += Width)
            {
                Vector<double> x = Load(ref p, k);
                s0 = Vector.MultiplyAddEstimate(Load(ref v0, k), x, s0);
                s1 = Vector.MultiplyAddEstimate(Load(ref v1, k), x, s1);
                s2 = Vector.MultiplyAddEstimate(Load(ref v2, k), x, s2);
                s3 = Vector.MultiplyAddEstimate(Load(ref v3, k), x, s3);
            }

            StoreSums(dots.Slice(i, 4), s0, s1, s2, s3);
        }

        for (; i < dots.Length; i++) dots[i] = Dot(probe, stack[(i * stride)..]);
    }

    /// <summary>target = Σ weights[i]·vector i. The sums stay in registers, a strip of the stack at a time.</summary>
    public static void Combine(
        Span<double> target, ReadOnlySpan<double> stack, int stride, ReadOnlySpan<double> weights)
    {
        ref double top = ref Checked(stack, stride, weights.Length, target.Length), y = ref First(target);
        int k = 0;
        for (; k <= target.Length - (8 * Width); k += 8 * Width)
        {
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            Vector<double> s4 = default, s5 = default, s6 = default, s7 = default;
            for (nint i = 0, at = k; i < weights.Length; i++, at += stride)
            {
                ref double v = ref Unsafe.Add(ref top, at);
                var w = new Vector<double>(Unsafe.Add(ref First(weights), i));
                s0 = Vector.MultiplyAddEstimate(Load(ref v, 0), w, s0);
                s1 = Vector.MultiplyAddEstimate(Load(ref v, Width), w, s1);
                s2 = Vector.MultiplyAddEstimate(Load(ref v, 2 * Width), w, s2);
                s3 = Vector.MultiplyAddEstimate(Load(ref v, 3 * Width), w, s3);
                s4 = Vector.MultiplyAddEstimate(Load(ref v, 4 * Width), w, s4);
                s5 = Vector.MultiplyAddEstimate(Load(ref v, 5 * Width), w, s5);
                s6 = Vector.MultiplyAddEstimate(Load(ref v, 6 * Width), w, s6);
                s7 = Vector.MultiplyAddEstimate(Load(ref v, 7 * Width), w, s7);
            }

            StoreFour(ref Unsafe.Add(ref y, k), s0, s1, s2, s3);
            StoreFour(ref Unsafe.Add(ref y, k + (4 * Width)), s4, s5, s6, s7);
        }

        for (; k <= target.Length - (2 * Width); k += 2 * Width)
            CombineStrip(ref Unsafe.Add(ref y, k), ref Unsafe.Add(ref top, k), stride, weights, Width);
        if (k < target.Length) CombineStrip(ref Unsafe.Add(ref y, k), ref Unsafe.Add(ref top, k), stride, weights, 0);
    }

    // Two registers' width, or one where the second is at offset 0. Four vectors at a time hide the latency of a
    // multiply-add.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CombineStrip(
        ref double target, ref double top, nint stride, ReadOnlySpan<double> weights, nint second)
    {
        Vector<double> a0 = default, a1 = default, a2 = default, a3 = default;
        Vector<double> b0 = default, b1 = default, b2 = default, b3 = default;
        ref double w = ref First(weights);
        nint i = 0, at = 0;
        for (; i <= weights.Length - 4; i += 4, at += 4 * stride)
        {
            ref double v0 = ref Unsafe.Add(ref top, at), v2 = ref Unsafe.Add(ref v0, 2 * stride);
            Vector<double> w0 = new(Unsafe.Add(ref w, i)), w1 = new(Unsafe.Add(ref w, i + 1));
            a0 = Vector.MultiplyAddEstimate(Load(ref v0, 0), w0, a0);
            b0 = Vector.MultiplyAddEstimate(Load(ref v0, second), w0, b0);
            a1 = Vector.MultiplyAddEstimate(Load(ref v0, stride), w1, a1);
            b1 = Vector.MultiplyAddEstimate(Load(ref v0, stride + second), w1, b1);
            Vector<double> w2 = new(Unsafe.Add(ref w, i + 2)), w3 = new(Unsafe.Add(ref w, i + 3));
            a2 = Vector.MultiplyAddEstimate(Load(ref v2, 0), w2, a2);
            b2 = Vector.MultiplyAddEstimate(Load(ref v2, second), w2, b2);
            a3 = Vector.MultiplyAddEstimate(Load(ref v2, stride), w3, a3);
            b3 = Vector.MultiplyAddEstimate(Load(ref v2, stride + second), w3, b3);
        }

        for (; i < weights.Length; i++, at += stride)
        {
            var last = new Vector<double>(Unsafe.Add(ref w, i));
            a0 = Vector.MultiplyAddEstimate(Load(ref top, at), last, a0);
            b0 = Vector.MultiplyAddEstimate(Load(ref top, at + second), last, b0);
        }

        Store(a0 + a1 + (a2 + a3), ref target, 0);
        Store(b0 + b1 + (b2 + b3), ref target, second);
    }

    /// <summary>target −= Σ weights[i]·vector i.</summary>
    public static void Subtract(Span<double> target, ReadOnlySpan<double> stack, int stride, ReadOnlySpan<double> weights)
    {
        ref double top = ref Checked(stack, stride, weights.Length, target.Length), y = ref First(target);
        int i = 0;
        for (; i <= weights.Length - 4; i += 4)
        {
            ref double v0 = ref Unsafe.Add(ref top, (nint)i * stride), v1 = ref Unsafe.Add(ref v0, stride);
            ref double v2 = ref Unsafe.Add(ref v1, stride), v3 = ref Unsafe.Add(ref v2, stride);
            Vector<double> w0 = new(-weights[i]), w1 = new(-weights[i + 1]), w2 = new(-weights[i + 2]), w3 = new(-weights[i + 3]);
            for (nint k = 0; k < target.Length; k += Width)
            {
                Vector<double> sum = Vector.MultiplyAddEstimate(Load(ref v1, k), w1, Load(ref v0, k) * w0);
                sum = Vector.MultiplyAddEstimate(Load(ref v3, k), w3, Vector.MultiplyAddEstimate(Load(ref v2, k), w2, sum));
                Store(Load(ref y, k) + sum, ref y, k);
            }
        }

        for (; i < weights.Length; i++) AddScaled(target, -weights[i], stack[(i * stride)..]);
    }

    /// <summary>vector i += factor·weights[i]·source.</summary>
    public static void AddOuter(Span<double> stack, int stride, ReadOnlySpan<double> weights, double factor, ReadOnlySpan<double> source)
    {
        ref double top = ref Checked(stack, stride, weights.Length, source.Length), s = ref First(source);
        int i = 0;
        for (; i <= weights.Length - 4; i += 4)
        {
            ref double v0 = ref Unsafe.Add(ref top, (nint)i * stride), v1 = ref Unsafe.Add(ref v0, stride);
            ref double v2 = ref Unsafe.Add(ref v1, stride), v3 = ref Unsafe.Add(ref v2, stride);
            Vector<double> w0 = new(factor * weights[i]), w1 = new(factor * weights[i + 1]);
            Vector<double> w2 = new(factor * weights[i + 2]), w3 = new(factor * weights[i + 3]);
            for (nint k = 0; k < source.Length; k += Width)
            {
                Vector<double> x = Load(ref s, k);
                Store(Vector.MultiplyAddEstimate(w0, x, Load(ref v0, k)), ref v0, k);
                Store(Vector.MultiplyAddEstimate(w1, x, Load(ref v1, k)), ref v1, k);
                Store(Vector.MultiplyAddEstimate(w2, x, Load(ref v2, k)), ref v2, k);
                Store(Vector.MultiplyAddEstimate(w3, x, Load(ref v3, k)), ref v3, k);
            }
        }

        for (; i < weights.Length; i++) AddScaled(stack.Slice(i * stride, source.Length), factor * weights[i], source);
    }

    /// <summary>
    /// With d = vector i · probe and e its entry at <paramref name="entry"/>, adds d·before to the vector up to that
    /// entry's register, and (d + share·e)·after from there on. The vectors come in fours, and each is read only once.
    /// </summary>
    /// <param name="stack">The vectors.</param>
    /// <param name="count">Their number.</param>
    /// <param name="entry">A position in them.</param>
    /// <param name="share">The weight of that entry.</param>
    /// <param name="probe">As long as the stride, and zero before the entry.</param>
    /// <param name="before">Zero after the entry.</param>
    /// <param name="after">Zero before the entry.</param>
    public static void Reflect(
        Span<double> stack, int count, int entry, double share,
        ReadOnlySpan<double> probe, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        int stride = probe.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(count & 3, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)entry, (uint)stride);
        ref double top = ref Checked(stack, stride, count, stride), p = ref First(probe);
        ref double b = ref First(before[..stride]), a = ref First(after[..stride]);
        nint shared = entry & -Width;
        for (nint i = 0; i < count; i += 4)
        {
            ref double v0 = ref Unsafe.Add(ref top, i * stride), v1 = ref Unsafe.Add(ref v0, stride);
            ref double v2 = ref Unsafe.Add(ref v1, stride), v3 = ref Unsafe.Add(ref v2, stride);
            Vector<double> d0 = default, d1 = default, d2 = default, d3 = default;
            for (nint k = shared; k < stride; k += Width)
            {
                Vector<double> x = Load(ref p, k);
                d0 = Vector.MultiplyAddEstimate(Load(ref v0, k), x, d0);
                d1 = Vector.MultiplyAddEstimate(Load(ref v1, k), x, d1);
                d2 = Vector.MultiplyAddEstimate(Load(ref v2, k), x, d2);
                d3 = Vector.MultiplyAddEstimate(Load(ref v3, k), x, d3);
            }

            (d0, d1, d2, d3) = (SumInAll(d0), SumInAll(d1), SumInAll(d2), SumInAll(d3));
            Vector<double> weight = new(share);
            Vector<double> m0 = Vector.MultiplyAddEstimate(new(Unsafe.Add(ref v0, entry)), weight, d0);
            Vector<double> m1 = Vector.MultiplyAddEstimate(new(Unsafe.Add(ref v1, entry)), weight, d1);
            Vector<double> m2 = Vector.MultiplyAddEstimate(new(Unsafe.Add(ref v2, entry)), weight, d2);
            Vector<double> m3 = Vector.MultiplyAddEstimate(new(Unsafe.Add(ref v3, entry)), weight, d3);
            for (nint k = 0; k <= shared; k += Width)
            {
                Vector<double> x = Load(ref b, k);
                Store(Vector.MultiplyAddEstimate(d0, x, Load(ref v0, k)), ref v0, k);
                Store(Vector.MultiplyAddEstimate(d1, x, Load(ref v1, k)), ref v1, k);
                Store(Vector.MultiplyAddEstimate(d2, x, Load(ref v2, k)), ref v2, k);
                Store(Vector.MultiplyAddEstimate(d3, x, Load(ref v3, k)), ref v3, k);
            }

            for (nint k = shared; k < stride; k += Width)
            {
                Vector<double> x = Load(ref a, k);
                Store(Vector.MultiplyAddEstimate(m0, x, Load(ref v0, k)), ref v0, k);
                Store(Vector.MultiplyAddEstimate(m1, x, Load(ref v1, k)), ref v1, k);
                Store(Vector.MultiplyAddEstimate(m2, x, Load(ref v2, k)), ref v2, k);
                Store(Vector.MultiplyAddEstimate(m3, x, Load(ref v3, k)), ref v3, k);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SumInAll(Vector<double> lanes)
    {
        if (!Avx.IsSupported || Width != 4) return new Vector<double>(Vector.Sum(lanes));
        Vector256<double> pairs = lanes.AsVector256() + Avx.Permute(lanes.AsVector256(), 0b0101);
        return (pairs + Avx.Permute2x128(pairs, pairs, 1)).AsVector();
    }

    // For short vectors the four sums cost more than the products, unless they share their shuffles.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreSums(
        Span<double> sums, Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
    {
        if (!Avx.IsSupported || Width != 4)
        {
            (sums[0], sums[1], sums[2], sums[3]) = (Vector.Sum(a), Vector.Sum(b), Vector.Sum(c), Vector.Sum(d));
            return;
        }

        Vector256<double> ab = Avx.HorizontalAdd(a.AsVector256(), b.AsVector256());
        Vector256<double> cd = Avx.HorizontalAdd(c.AsVector256(), d.AsVector256());
        (Avx.Permute2x128(ab, cd, 0x21) + Avx.Blend(ab, cd, 0b1100)).StoreUnsafe(ref First(sums));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Checked(ReadOnlySpan<double> stack, int stride, int count, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(length & (Width - 1), 0);
        return ref First(count == 0 ? stack : stack[..(((count - 1) * stride) + length)]);
    }
}
