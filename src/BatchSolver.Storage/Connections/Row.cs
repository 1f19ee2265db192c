using System.Data.Common;
using System.Numerics;
using Microsoft.Data.Sqlite;

namespace BatchSolver.Storage.Connections;

/// <summary>Reads a row's columns from left to right.</summary>
internal sealed class Row(DbDataReader reader)
{
    private int _next;

    public Row Rewind()
    {
        _next = 0;
        return this;
    }

    public bool Boolean() => reader.GetBoolean(_next++);

    public int Int32() => reader.GetInt32(_next++);

    public long Int64() => reader.GetInt64(_next++);

    public double Double() => reader.GetDouble(_next++);

    public string Text() => reader.GetString(_next++);

    public Guid Guid() => reader.GetGuid(_next++);

    public byte[] Bytes() => reader.GetFieldValue<byte[]>(_next++);

    public DateTimeOffset Time() => new(DateTime.SpecifyKind(reader.GetDateTime(_next++), DateTimeKind.Utc));

    public bool? BooleanOrNull() => SkipNull() ? null : Boolean();

    public Guid? GuidOrNull() => SkipNull() ? null : Guid();

    public int? Int32OrNull() => SkipNull() ? null : Int32();

    public long? Int64OrNull() => SkipNull() ? null : Int64();

    public double? DoubleOrNull() => SkipNull() ? null : Double();

    public string? TextOrNull() => SkipNull() ? null : Text();

    public byte[] BytesOrEmpty() => SkipNull() ? [] : Bytes();

    public DateTimeOffset? TimeOrNull() => SkipNull() ? null : Time();

    /// <summary>An array column; empty for null.</summary>
    public T[] Array<T>() where T : struct, INumber<T> =>
        SkipNull() ? [] : reader is SqliteDataReader ? JsonNumbers.Parse<T>(Text()) : reader.GetFieldValue<T[]>(_next++);

    /// <summary>Some elements of an array column, each null where the array has no such position.</summary>
    public double?[] Elements(int[] positions)
    {
        if (SkipNull()) return new double?[positions.Length];
        if (reader is SqliteDataReader) return JsonNumbers.Pick(Text(), positions);
        double[] all = Array<double>();
        return System.Array.ConvertAll(
            positions, position => position >= 0 && position < all.Length ? all[position] : (double?)null);
    }

    /// <summary>Passes over the next column if it is null, and says whether it was.</summary>
    public bool SkipNull()
    {
        if (!reader.IsDBNull(_next)) return false;
        _next++;
        return true;
    }
}
