using System.Text;
using System.Text.RegularExpressions;
using BatchSolver.Studies.Charts;
using BatchSolver.Studies.Reports;
using BatchSolver.Testing;

namespace BatchSolver.Findings;

/// <summary>Saves charts as the SVG button of a report would, through Chromium.</summary>
internal static partial class ChartPrinter
{
    private const string PrintAll = """
        (async () => {
          for (const figure of document.querySelectorAll(".bs-chart")) {
            const bytes = new TextEncoder().encode(await BatchSolverCharts.svgOf(figure));
            const base64 = btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(""));
            document.body.append(`[[${figure.id} ${base64}]]`);
          }
        })();
        """;

    public static async Task PrintAsync(IReadOnlyList<Chart> charts, string folder)
    {
        if (HeadlessChromium.Executable is null)
        {
            Console.Error.WriteLine("The charts were not redrawn: there is no chromium or google-chrome on the PATH.");
            return;
        }

        MatchCollection drawn = Printed().Matches(await HeadlessChromium.RenderAsync(
            $"<!doctype html><meta charset=utf-8><body>{string.Concat(charts.Select(chart => Html.Of(chart)))}"
            + $"<script>{ReportAssets.Plotly}</script><script>{ReportAssets.Script}{PrintAll}</script>"));
        if (drawn.Count != charts.Count) throw new InvalidOperationException("Chromium did not draw every chart.");

        Directory.CreateDirectory(folder);
        foreach (Match chart in drawn)
        {
            string svg = Encoding.UTF8.GetString(Convert.FromBase64String(chart.Groups[2].Value));
            await File.WriteAllTextAsync(Path.Combine(folder, $"{chart.Groups[1].Value}.svg"), svg + "\n");
        }
    }

    [GeneratedRegex(@"\[\[([a-z-]+) ([A-Za-z0-9+/=]{100,})\]\]")]
    private static partial Regex Printed();
}
