using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace BatchSolver.Web.Tests;

/// <summary>The system's Chromium, found on PATH or in BATCHSOLVER_CHROMIUM, started once for all tests.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;

    public async ValueTask InitializeAsync()
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string? program = Environment.GetEnvironmentVariable("BATCHSOLVER_CHROMIUM")
            ?? ((string[])["chromium", "google-chrome", "chromium-browser"])
                .SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Assertions.SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds / 2);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program ?? throw new FileNotFoundException("Install chromium, or set BATCHSOLVER_CHROMIUM to its path."),
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
                "--disable-sync",
            ],
        });
    }

    public async ValueTask DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    internal async Task<Tab> OpenAsync(string url, BrowserNewContextOptions? options = null)
    {
        options ??= new();
        options.BaseURL = url;
        IBrowserContext context = await _browser.NewContextAsync(options);
        context.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds / 2);
        return new Tab(await context.NewPageAsync(), url);
    }
}

[CollectionDefinition]
public sealed class InChromium : ICollectionFixture<Chromium>;

/// <summary>A page that notes console errors, dialogs, and requests to anywhere but the dashboard.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public Tab(IPage page, string site)
    {
        Page = page;
        page.PageError += (_, error) => Complaints.Enqueue(error);
        page.Dialog += (_, dialog) => Complaints.Enqueue($"a script opened the dialog '{dialog.Message}'");
        page.Console += (_, message) =>
        {
            if (message.Type == "error") Complaints.Enqueue(message.Text);
        };
        page.Request += (_, request) =>
        {
            if (request.Url.StartsWith("http", StringComparison.Ordinal) && !request.Url.StartsWith(site, StringComparison.Ordinal))
                Complaints.Enqueue(request.Url);
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Complaints { get; } = new();

    public ILocator this[string selector] => Page.Locator(selector);

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    /// <summary>Waits for the page that has this element, and then for its scripts, which would miss what is typed before them.</summary>
    public async Task ArriveAtAsync(string selector)
    {
        await this[selector].WaitForAsync();
        await Page.WaitForLoadStateAsync();
    }

    /// <summary>The name and the text of the file that a click downloads.</summary>
    public async Task<(string Name, string Text)> DownloadAsync(ILocator control)
    {
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => control.ClickAsync());
        return (download.SuggestedFilename, await File.ReadAllTextAsync(await download.PathAsync()));
    }

    public ValueTask DisposeAsync() => Page.Context.DisposeAsync();
}
