using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using BatchSolver.Storage.Connections;

namespace BatchSolver.Storage.Jobs;

/// <summary>An array in an <see cref="ArrayArena"/>, valid until that is released. The default one is empty.</summary>
internal readonly struct ArenaArray(TypeCode type, ReadOnlyMemory<byte> bytes)
{
    private const long LargestExact = 1L << 53;

    public int Length => bytes.Length / type switch
    {
        TypeCode.Int16 => sizeof(short),
        TypeCode.Int32 or TypeCode.Single => sizeof(int),
        _ => sizeof(long),
    };

    public ReadOnlySpan<T> As<T>() where T : unmanaged => MemoryMarshal.Cast<byte, T>(bytes.Span);

    public IRowWriter WriteTo(IRowWriter rows) => type switch
    {
        TypeCode.Int16 => rows.Add(As<short>()),
        TypeCode.Int32 => rows.Add(As<int>()),
        TypeCode.Int64 => rows.Add(As<long>()),
        TypeCode.Single => rows.Add(As<float>()),
        TypeCode.Double or TypeCode.Empty => rows.Add(As<double>()),
        _ => throw new NotSupportedException($"No array of {type} is stored."),
    };

    /// <summary>Writes its numbers as doubles. False where that would round one.</summary>
    public bool TryWiden(Span<double> target) => type switch
    {
        TypeCode.Int16 => Widen<short>(target),
        TypeCode.Int32 => Widen<int>(target),
        TypeCode.Int64 => !As<long>().ContainsAnyExceptInRange(-LargestExact, LargestExact) && Widen<long>(target),
        TypeCode.Single => Widen<float>(target),
        _ => As<double>().TryCopyTo(target),
    };

    private bool Widen<T>(Span<double> target) where T : unmanaged, INumber<T>
    {
        ReadOnlySpan<T> values = As<T>();
        for (int k = 0; k < values.Length; k++) target[k] = double.CreateTruncating(values[k]);
        return true;
    }
}

/// <summary>
/// Pooled memory for the traces and solutions that wait for one commit. Left on the heap for that second or two, each would be
/// copied by two collections, and every slot stands still during those.
/// </summary>
internal sealed class ArrayArena
{
    private const int ChunkBytes = 1 << 20;

    private readonly List<byte[]> _chunks = [];
    private Memory<byte> _free;

    /// <summary>The size of all that it keeps.</summary>
    public long Bytes { get; private set; }

    public ArenaArray Keep<T>(ReadOnlySpan<T> values) where T : unmanaged, INumber<T>
    {
        if (values.IsEmpty) return default;
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        Memory<byte> place = Take(bytes.Length);
        bytes.CopyTo(place.Span);
        Bytes += bytes.Length;
        return new ArenaArray(Type.GetTypeCode(typeof(T)), place);
    }

    /// <summary>Lets others overwrite its arrays. An arena that is never released is simply collected.</summary>
    public void Release()
    {
        _chunks.ForEach(chunk => ArrayPool<byte>.Shared.Return(chunk));
        _chunks.Clear();
        _free = default;
    }

    private Memory<byte> Take(int bytes)
    {
        if (bytes > ChunkBytes / 4) return GC.AllocateUninitializedArray<byte>(bytes);

        int aligned = (bytes + sizeof(long) - 1) & -sizeof(long);
        if (aligned > _free.Length)
        {
            _chunks.Add(ArrayPool<byte>.Shared.Rent(ChunkBytes));
            _free = _chunks[^1];
        }

        Memory<byte> place = _free[..bytes];
        _free = _free[aligned..];
        return place;
    }
}
