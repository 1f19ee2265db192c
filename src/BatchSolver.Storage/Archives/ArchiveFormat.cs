using System.Security.Cryptography;
using BatchSolver.Storage.Results;
using BatchSolver.Storage.Schema;

namespace BatchSolver.Storage.Archives;

/// <summary>
/// An archive is the line <c>BatchSolver archive 1</c> and then frames, of which the last is empty. A frame is its
/// packed and its unpacked length (32 bits each, little-endian), its content packed with Brotli, and the SHA-256 of the
/// previous frame's digest, the lengths and the packed content. So damage is found before a frame is used, and a cut, a
/// swap or an addition anywhere is too.
/// </summary>
/// <remarks>
/// Frames hold whole records. A record is a count and that many values, each its place in <see cref="ValueTypes"/> and
/// its bytes. The records are the study; for each of its files, the hash and size and then the parts; the workers;
/// their solvers; and the <see cref="Tables"/>, each with a record of its column names first. An empty record ends each
/// list. A later release may add columns without a new version: those that an archive lacks are left null.
/// </remarks>
internal static class ArchiveFormat
{
    public const string Title = "BatchSolver archive ";

    public const int Version = 1;

    /// <summary>A frame ends with the record that takes it past this size.</summary>
    public const int FrameBytes = 1 << 20;

    /// <summary>Room for the answer to the largest problem that can be read.</summary>
    public const int MostFrameBytes = 1 << 30;

    public const int LengthsBytes = 2 * sizeof(int);

    /// <summary>The first stands for null. Types may be added at the end only.</summary>
    public static Type[] ValueTypes { get; } =
    [
        typeof(void), typeof(bool), typeof(int), typeof(long), typeof(double), typeof(string), typeof(Guid), typeof(DateTime),
        typeof(byte[]), typeof(short[]), typeof(int[]), typeof(long[]), typeof(float[]), typeof(double[]),
    ];

    /// <summary>Without the columns that mean something in one database only.</summary>
    public static TableShape[] Tables { get; } =
    [
        TableShape.Results.Without("study", "pack"),
        TableShape.Traces.Without("study", "packed"),
        TableShape.Solutions.Without(["study", .. SolutionColumns.PackedNames]),
        TableShape.Attempts.Without("id", "study"),
    ];

    public static byte[] Digest(byte[] previous, ReadOnlySpan<byte> lengths, ReadOnlySpan<byte> packed)
    {
        using var hasher = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hasher.AppendData(previous);
        hasher.AppendData(lengths);
        hasher.AppendData(packed);
        return hasher.GetCurrentHash();
    }
}
