namespace BatchSolver.Studies.Exports;

/// <summary>Writes a file beside its place and renames it, so that a failure leaves whatever was there before.</summary>
internal static class AtomicFile
{
    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        var file = new FileInfo(path);
        if (Directory.Exists(file.FullName)) throw new IOException($"{path}: this is a folder.");
        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        string partial = Path.Combine(folder, $".batchsolver-{Guid.NewGuid():N}.partial");
        try
        {
            await using (var output = new FileStream(partial, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target)) File.SetUnixFileMode(partial, File.GetUnixFileMode(target));
                await write(output);
                output.Flush(flushToDisk: true);
            }

            File.Move(partial, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(partial)) File.Delete(partial);
        }
    }
}
