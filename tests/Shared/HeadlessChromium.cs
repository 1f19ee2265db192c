using System.Diagnostics;

namespace BatchSolver.Testing;

/// <summary>Opens a local page in Chromium and returns what its scripts made of it.</summary>
internal static class HeadlessChromium
{
    /// <summary>Null where none is on the PATH.</summary>
    public static string? Executable { get; } = Find("chromium") ?? Find("google-chrome");

    public static string? Find(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, program))
        .FirstOrDefault(File.Exists);

    public static async Task<string> RenderAsync(string html)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory();
        try
        {
            string page = Path.Combine(scratch.FullName, "page.html");
            await File.WriteAllTextAsync(page, html);
            string[] arguments = [.. Flags(), $"--user-data-dir={Path.Combine(scratch.FullName, "profile")}", new Uri(page).AbsoluteUri];
            using Process browser = Process.Start(
                new ProcessStartInfo(Executable!, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(5));
            using CancellationTokenRegistration stop = deadline.Token.Register(() => browser.Kill(entireProcessTree: true));
            string[] printed = await Task.WhenAll(browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
            await browser.WaitForExitAsync();
            return browser.ExitCode == 0 ? printed[0] : throw new InvalidOperationException($"Chromium failed: {printed[1]}");
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static IEnumerable<string> Flags() =>
    [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync", "--window-size=1000,4000", "--virtual-time-budget=10000", "--dump-dom",

        // Chromium refuses to start its sandbox as root.
        .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
    ];
}
