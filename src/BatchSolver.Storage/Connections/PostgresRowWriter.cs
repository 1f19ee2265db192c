using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Npgsql;

namespace BatchSolver.Storage.Connections;

/// <summary>
/// Rows in COPY's binary format. They are encoded here because a trace is many short arrays, and the driver's general
/// converters spend more on each than a tiny solve takes.
/// </summary>
internal sealed class PostgresRowWriter : IRowWriter
{
    // Each send wakes the server, which on a shared machine takes a core from a slot.
    private const int FlushBytes = 256 * 1024;

    private static readonly DateTimeOffset Epoch = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly NpgsqlRawCopyStream _copy;
    private readonly ArrayBufferWriter<byte> _buffer = new(FlushBytes / 4);
    private readonly short _columnCount;

    public PostgresRowWriter(NpgsqlConnection connection, string table, string columns)
    {
        _columnCount = (short)(columns.Count(',') + 1);
        _copy = connection.BeginRawBinaryCopy($"COPY {table} ({columns}) FROM STDIN (FORMAT BINARY)");
        _buffer.Write<byte>([.. "PGCOPY\n"u8, 0xFF, .. "\r\n\0"u8]);
        Put(0).Put(0); // No flags and no header extension.
    }

    public IRowWriter Row()
    {
        if (_buffer.WrittenCount >= FlushBytes) Flush();
        return Put(_columnCount);
    }

    public IRowWriter Add(bool? value) => value is { } truth ? Put(1).Put((byte)(truth ? 1 : 0)) : Null();

    public IRowWriter Add(int value) => Put(sizeof(int)).Put(value);

    public IRowWriter Add(long? value) => value is { } number ? Put(sizeof(long)).Put(number) : Null();

    public IRowWriter Add(double? value) => value is { } number && !double.IsNaN(number) ? Put(sizeof(double)).Put(number) : Null();

    public IRowWriter Add(DateTimeOffset value) => Add((value - Epoch).Ticks / TimeSpan.TicksPerMicrosecond);

    public IRowWriter Add(Guid? value) => value is { } id ? AddBytes(id.ToByteArray(bigEndian: true)) : Null();

    public IRowWriter AddBytes(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty) return Null();
        Put(bytes.Length);
        _buffer.Write(bytes);
        return this;
    }

    public IRowWriter Add(string? value)
    {
        if (value is null) return Null();
        value = StorableText.Of(value);
        Put(Encoding.UTF8.GetByteCount(value));
        Encoding.UTF8.GetBytes(value, _buffer);
        return this;
    }

    public IRowWriter Add<T>(ReadOnlySpan<T> values) where T : unmanaged, INumber<T>
    {
        if (values.IsEmpty) return Null();
        int stride = sizeof(int) + Unsafe.SizeOf<T>(), bytes = values.Length * stride;
        Put((5 * sizeof(int)) + bytes);
        Put(1).Put(0).Put(TypeOid<T>()).Put(values.Length).Put(1); // One dimension, no nulls, indexed from 1.
        Span<byte> target = _buffer.GetSpan(bytes);
        for (int k = 0; k < values.Length; k++)
        {
            Encode(target[(k * stride)..], Unsafe.SizeOf<T>());
            Encode(target[((k * stride) + sizeof(int))..], values[k]);
        }

        _buffer.Advance(bytes);
        return this;
    }

    public void Complete()
    {
        Put((short)-1);
        Flush();
        _copy.Dispose();
    }

    public void Dispose()
    {
        try
        {
            _copy.Dispose();
        }
        catch (Exception error) when (error is NpgsqlException or InvalidOperationException)
        {
            // Only a copy that was not completed gets here, and this must not hide the reason for that.
        }
    }

    private static int TypeOid<T>() => default(T) switch
    {
        long => 20,
        short => 21,
        int => 23,
        float => 700,
        double => 701,
        _ => throw new NotSupportedException($"No array of {typeof(T).Name} is stored."),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Encode<T>(Span<byte> target, T value) where T : unmanaged
    {
        int size = Unsafe.SizeOf<T>();
        if (size == sizeof(long)) BinaryPrimitives.WriteInt64BigEndian(target, Unsafe.BitCast<T, long>(value));
        else if (size == sizeof(int)) BinaryPrimitives.WriteInt32BigEndian(target, Unsafe.BitCast<T, int>(value));
        else if (size == sizeof(short)) BinaryPrimitives.WriteInt16BigEndian(target, Unsafe.BitCast<T, short>(value));
        else target[0] = Unsafe.BitCast<T, byte>(value);
    }

    private PostgresRowWriter Null() => Put(-1);

    private PostgresRowWriter Put<T>(T value) where T : unmanaged
    {
        Encode(_buffer.GetSpan(Unsafe.SizeOf<T>()), value);
        _buffer.Advance(Unsafe.SizeOf<T>());
        return this;
    }

    private void Flush()
    {
        _copy.Write(_buffer.WrittenSpan);
        _buffer.ResetWrittenCount();
    }
}
