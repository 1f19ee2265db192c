using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BatchSolver.Methods.Kernels;

/// <summary>A stretch of a <see cref="Workspace"/>.</summary>
internal readonly struct Block(double[] array, int offset, int length)
{
    // The workspace has made sure that the stretch lies within the array, and a small solve asks for spans thousands of
    // times.
    public Span<double> Span =>
        MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), offset), length);

    public ref double this[int index] => ref array[offset + index];
}

/// <summary>A stretch of a <see cref="Workspace"/> that holds something other than doubles.</summary>
internal readonly struct Block<T>(Block block, int length) where T : unmanaged
{
    public Span<T> Span => MemoryMarshal.CreateSpan(ref Unsafe.As<double, T>(ref Vectors.First(block.Span)), length);

    public ref T this[int index] => ref Span[index];
}

/// <summary>
/// Memory aligned to cache lines, which a thread keeps from one solve to the next: on a small problem, fresh memory costs more
/// than the arithmetic.
/// </summary>
internal sealed class Workspace : IDisposable
{
    // 64 MB. Past this a solve is long enough to pay for its own memory, and an idle thread should not hold on to it.
    private const int MostKept = 8 << 20;

    [ThreadStatic]
    private static Workspace? _idle;

    private double[] _kept = [];
    private int _keptStart;
    private long _taken;

    /// <summary>Disposing hands the workspace back; its blocks must not be used after that.</summary>
    public static Workspace Rent()
    {
        Workspace workspace = _idle ?? new Workspace();
        _idle = null;
        return workspace;
    }

    /// <summary>A workspace whose blocks last as long as anything refers to them. It is never disposed.</summary>
    public static Workspace Lasting() => new();

    /// <summary>A block with arbitrary content.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Take(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        long start = _taken;
        _taken += Vectors.Padded(length);
        return _taken + Vectors.Line <= _kept.Length ? new Block(_kept, _keptStart + (int)start, length) : Own(length);
    }

    public Block<T> Take<T>(int length) where T : unmanaged =>
        new(Take(checked((int)((((long)length * Unsafe.SizeOf<T>()) + sizeof(double) - 1) / sizeof(double)))), length);

    public Block<T> TakeZeros<T>(int length) where T : unmanaged
    {
        Block<T> block = Take<T>(length);
        block.Span.Clear();
        return block;
    }

    public Block TakeZeros(int length)
    {
        Block block = Take(length);
        block.Span.Clear();
        return block;
    }

    public void Dispose()
    {
        if (_taken + Vectors.Line > _kept.Length && _taken <= MostKept)
        {
            _kept = Pinned((int)Math.Min(MostKept, _taken + (_taken / 4)));
            _keptStart = AlignedStart(_kept);
        }

        _taken = 0;
        _idle = this;
    }

    private static Block Own(int length)
    {
        double[] own = Pinned(length);
        return new Block(own, AlignedStart(own), length);
    }

    private static double[] Pinned(int length) => GC.AllocateUninitializedArray<double>(length + Vectors.Line, pinned: true);

    private static int AlignedStart(double[] pinned) =>
        (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0) / sizeof(double) & (Vectors.Line - 1));
}
