using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace BatchSolver.Web.Safety;

/// <summary>Decides where to listen. The server is given addresses, never names, so it cannot read them differently.</summary>
internal static partial class ListenAddresses
{
    /// <exception cref="FormatException">An address is malformed, or is not loopback and there is no token.</exception>
    public static Action<KestrelServerOptions> Parse(string urls, bool hasToken)
    {
        Action<KestrelServerOptions>? listen = null;
        foreach (string url in urls.Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            (string host, int port) = Split(url);
            if (!hasToken && !IsLoopback(host))
            {
                throw new FormatException(
                    $"{url} can be reached from other machines, so it needs a token: "
                    + "set BATCHSOLVER_TOKEN or pass --token, or listen on localhost");
            }

            listen += kestrel => Listen(kestrel, host, port);
        }

        return listen ?? throw new FormatException($"there is no address to listen on; give one such as {DashboardSettings.DefaultUrls}");
    }

    public static bool IsLoopback(string host) =>
        IPAddress.TryParse(host, out IPAddress? address)
            ? IPAddress.IsLoopback(address)
            : host.Equals("localhost", StringComparison.OrdinalIgnoreCase);

    private static (string Host, int Port) Split(string url)
    {
        if (url.StartsWith("https:", StringComparison.OrdinalIgnoreCase))
            throw new FormatException($"{url}: the dashboard speaks plain HTTP; for HTTPS, put a reverse proxy in front of it");
        if (Port().IsMatch(url)) url = $"localhost:{url}";
        Match parts = Address().Match(url);
        int port = parts.Groups["port"].Success ? int.Parse(parts.Groups["port"].ValueSpan, provider: null) : 80;
        return parts.Success && port <= IPEndPoint.MaxPort
            ? (parts.Groups["host"].Value, port)
            : throw new FormatException($"'{url}' is not an address to listen on, such as {DashboardSettings.DefaultUrls}");
    }

    private static void Listen(KestrelServerOptions kestrel, string host, int port)
    {
        if (IPAddress.TryParse(host, out IPAddress? address)) kestrel.Listen(address, port);
        else if (!IsLoopback(host)) kestrel.ListenAnyIP(port);
        else if (port == 0) kestrel.Listen(IPAddress.Loopback, 0);
        else kestrel.ListenLocalhost(port);
    }

    [GeneratedRegex(@"^(http://)?(?<host>\[[0-9a-f:.]+\]|[\w.-]+|[*+])(:(?<port>[0-9]{1,5}))?/?$", RegexOptions.IgnoreCase)]
    private static partial Regex Address();

    [GeneratedRegex("^[0-9]+$")]
    private static partial Regex Port();
}
