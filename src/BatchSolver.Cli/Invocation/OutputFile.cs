using BatchSolver.Studies.Exports;

namespace BatchSolver.Cli;

/// <summary>A file that a command will write. It is checked before the work begins, and replaced only by a whole result.</summary>
internal sealed class OutputFile
{
    public const string StandardOutput = "-";

    /// <exception cref="UsageException">The file cannot be written.</exception>
    public OutputFile(string path)
    {
        Path = path;
        if (path.Length == 0) throw new UsageException("the name of the file to write is empty");
        if (Directory.Exists(path) || System.IO.Path.EndsInDirectorySeparator(path))
            throw new UsageException($"{path}: this is a folder; name a file to write");
        if (path != StandardOutput && !IsWrittenInPlace) CheckWritable();
    }

    public string Path { get; }

    /// <summary>In lower case, with its dot.</summary>
    public string Extension => System.IO.Path.GetExtension(Path).ToLowerInvariant();

    // Devices and pipes look like empty files, or links to them, and must not be replaced. An empty file has nothing to lose.
    private bool IsWrittenInPlace =>
        File.Exists(Path) && (File.ResolveLinkTarget(Path, returnFinalTarget: true) ?? new FileInfo(Path)) is FileInfo target
        && (!target.Exists || target.Length == 0);

    public bool Is(string other) =>
        Path != StandardOutput && other.Length > 0 && System.IO.Path.GetFullPath(Path) == System.IO.Path.GetFullPath(other);

    public async Task WriteAsync(Func<Stream, Task> write)
    {
        if (Path != StandardOutput && !IsWrittenInPlace)
        {
            await AtomicFile.WriteAsync(Path, write);
            return;
        }

        await using Stream stream = Path == StandardOutput
            ? Console.OpenStandardOutput()
            : new FileStream(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        await write(stream);
    }

    private void CheckWritable()
    {
        string folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;
        if (!Directory.Exists(folder)) throw new UsageException($"{Path}: cannot be written: there is no folder {folder}");
        try
        {
            if (File.Exists(Path)) File.OpenHandle(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
            string probe = System.IO.Path.Combine(folder, $".{System.IO.Path.GetRandomFileName()}");
            File.OpenHandle(probe, FileMode.CreateNew, FileAccess.Write, options: FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{Path}: cannot be written: {refused.InnerException?.Message ?? "the folder takes no new files"}");
        }
    }
}
