using System.Security.Cryptography;
using System.Text;

namespace BatchSolver.Studies.Reports;

/// <summary>A document as one HTML file, whose policy forbids it the network and any script but its own.</summary>
internal static class HtmlPage
{
    private static string Policy => field ??=
        $"default-src 'none'; script-src {Hash(ReportAssets.Plotly)} {Hash(ReportAssets.Script)}; style-src 'unsafe-inline'; img-src data: blob:";

    public static string Of(Section document) => $"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="{Policy}">
        <title>{Html.Text(document.Title)} · BatchSolver</title>
        <link rel="icon" href="data:,">
        <style>
        {ReportAssets.Read("page.css")}{ReportAssets.Styles}</style>
        </head>
        <body>
        <main>
        {Html.Of(document, level: 1)}</main>
        <script>{ReportAssets.Plotly}</script>
        <script>{ReportAssets.Script}</script>
        </body>
        </html>

        """;

    private static string Hash(string script) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";
}
