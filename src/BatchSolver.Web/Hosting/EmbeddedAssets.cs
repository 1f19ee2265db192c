using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using BatchSolver.Studies.Reports;
using BatchSolver.Web.Safety;

namespace BatchSolver.Web.Hosting;

/// <summary>Styles, scripts and the icon, served from the assemblies under addresses that change with their content.</summary>
internal static class EmbeddedAssets
{
    private static readonly Dictionary<string, Lazy<Asset>> Assets = new()
    {
        ["dashboard.css"] =
            new(() => new Asset("text/css", ReportAssets.Styles + Read("base.css") + Read("controls.css") + Read("pages.css"))),
        ["theme.js"] = new(() => new Asset("text/javascript", Read("theme.js"))),
        ["dashboard.js"] = new(() => new Asset("text/javascript", Read("live.js") + Read("controls.js") + Read("new-study.js"))),
        ["charts.js"] = new(() => new Asset("text/javascript", $"{ReportAssets.Plotly}\n;{ReportAssets.Script}")),
        ["icon.svg"] = new(() => new Asset("image/svg+xml", Read("icon.svg"))),
    };

    public static string Url(string name) => $"/assets/{name}?v={Assets[name].Value.Version}";

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(EmbeddedAssets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public static void MapAssets(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/assets/{name}", Serve).WithMetadata(TokenGuard.Open).ExcludeFromDescription();
        routes.MapGet("/favicon.ico", (HttpContext http) => Serve("icon.svg", http)).WithMetadata(TokenGuard.Open).ExcludeFromDescription();
    }

    private static IResult Serve(string name, HttpContext http)
    {
        if (Assets.GetValueOrDefault(name)?.Value is not { } asset) return Results.NotFound();
        bool gzip = http.Request.Headers.AcceptEncoding.ToString().Contains("gzip", StringComparison.Ordinal);
        if (gzip) http.Response.Headers.ContentEncoding = "gzip";
        if (http.Request.Query["v"] == asset.Version) http.Response.Headers.CacheControl = "public, max-age=31536000, immutable";
        http.Response.Headers.Vary = "Accept-Encoding";
        return Results.Bytes(gzip ? asset.Packed : asset.Bytes, $"{asset.Type}; charset=utf-8");
    }

    private sealed class Asset(string type, string text)
    {
        public string Type => type;

        public byte[] Bytes { get; } = Encoding.UTF8.GetBytes(text);

        public string Version => field ??= Convert.ToHexStringLower(SHA256.HashData(Bytes))[..12];

        public byte[] Packed => field ??= Pack();

        private byte[] Pack()
        {
            using var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionLevel.Optimal)) gzip.Write(Bytes);
            return packed.ToArray();
        }
    }
}
