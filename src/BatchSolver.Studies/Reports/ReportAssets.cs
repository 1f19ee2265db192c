using BatchSolver.Studies.Charts;

namespace BatchSolver.Studies.Reports;

/// <summary>What a page needs to show the fragments of <see cref="Html"/>. None of it uses the network.</summary>
public static class ReportAssets
{
    /// <summary>plotly.js, to be loaded before <see cref="Script"/>.</summary>
    public static string Plotly => field ??= Read("plotly.min.js");

    /// <summary>Draws every chart of the page as it comes into view, those added later too, and works the tabs and downloads.</summary>
    public static string Script => field ??= Read("charts.js") + Read("tabs.js");

    /// <summary>Styles the fragments, in light or dark by the page's <c>color-scheme</c>.</summary>
    public static string Styles => field ??= Read("blocks.css") + string.Concat(Enumerable.Range(0, SeriesStyle.ColourCount).Select(Colour));

    internal static string Read(string name)
    {
        using var reader = new StreamReader(typeof(ReportAssets).Assembly.GetManifestResourceStream($"Assets/{name}")!);

        // A browser hashes an inline script after doing the same.
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private static string Colour(int place) =>
        $".bs-colour-{place} {{ --bs-colour: light-dark({SeriesStyle.OfMethod(place).Light}, {SeriesStyle.OfMethod(place).Dark}); }}\n";
}
