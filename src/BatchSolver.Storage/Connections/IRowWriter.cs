using System.Numerics;

namespace BatchSolver.Storage.Connections;

/// <summary>Adds many rows to one table, each column by column.</summary>
internal interface IRowWriter : IDisposable
{
    IRowWriter Row();

    IRowWriter Add(bool? value);

    IRowWriter Add(int value);

    IRowWriter Add(long? value);

    IRowWriter Add(double? value);

    IRowWriter Add(string? value);

    IRowWriter Add(DateTimeOffset value);

    IRowWriter Add(Guid? value);

    /// <summary>An array of floats or doubles, or of 16-, 32- or 64-bit integers; null when empty.</summary>
    IRowWriter Add<T>(ReadOnlySpan<T> values) where T : unmanaged, INumber<T>;

    /// <summary>A binary value; null when empty.</summary>
    IRowWriter AddBytes(ReadOnlySpan<byte> bytes);

    void Complete();
}
