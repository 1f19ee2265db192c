namespace BatchSolver.Studies.Definition.Reading;

/// <summary>Reads a whole file, but no more of an endless one than a limit.</summary>
internal static class BoundedFile
{
    /// <summary>The bytes; or null, and the reason in words. A path of <c>-</c> is standard input.</summary>
    public static byte[]? Read(string path, long limit, out string? failure)
    {
        try
        {
            using Stream stream = path == "-"
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            byte[]? bytes = Read(stream, limit);
            failure = bytes is null ? $"the file is larger than the limit of {limit:N0} bytes" : null;
            return bytes;
        }
        catch (Exception wrong) when (wrong is IOException or UnauthorizedAccessException or ArgumentException)
        {
            failure = wrong switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                _ when Directory.Exists(path) => "this is a folder, not a file",
                UnauthorizedAccessException => "permission to read the file is denied",
                _ => $"the file cannot be read: {wrong.Message}",
            };
            return null;
        }
    }

    private static byte[]? Read(Stream stream, long limit)
    {
        if (stream.CanSeek && stream.Length > 0)
        {
            if (stream.Length > limit) return null;
            var whole = new byte[stream.Length];
            stream.ReadExactly(whole);
            return whole;
        }

        using var copy = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0; copy.Write(block, 0, count))
        {
            if (copy.Length + count > limit) return null;
        }

        return copy.ToArray();
    }
}
