using System.Globalization;
using System.Net;

namespace BatchSolver.Worker;

/// <summary>Where metrics and health are served. Without a port, a process takes the first free one, so that several share a host.</summary>
internal sealed record MonitoringAddress(IPAddress Host, int? Port)
{
    /// <summary>The port registered for OpenTelemetry's Prometheus exporter.</summary>
    public const int FirstPort = 9464;

    private const int PortsToTry = 64;

    /// <summary>The last resort, port 0, lets the system choose.</summary>
    public IEnumerable<IPEndPoint> Candidates =>
        (Port is { } port ? [port] : Enumerable.Range(FirstPort, PortsToTry).Append(0))
            .Select(candidate => new IPEndPoint(Host, candidate));

    /// <summary>Reads <c>ADDRESS</c>, <c>PORT</c> or <c>ADDRESS:PORT</c>; <c>off</c> gives null.</summary>
    public static MonitoringAddress? Parse(string? text)
    {
        text = text?.Trim();
        if (string.IsNullOrEmpty(text)) return new MonitoringAddress(IPAddress.Loopback, null);
        if (text.Equals("off", StringComparison.OrdinalIgnoreCase)) return null;
        if (ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
            return new MonitoringAddress(IPAddress.Loopback, port);

        string address = text.Replace("http://", "", StringComparison.OrdinalIgnoreCase).TrimEnd('/')
            .Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase);

        // A bare number would pass for an IPv4 address.
        if (address.All(char.IsAsciiDigit) || !IPEndPoint.TryParse(address, out IPEndPoint? endpoint))
            throw new FormatException($"BATCHSOLVER_METRICS cannot be '{text}'; give an IP address, a port, ADDRESS:PORT, or off");
        bool namesPort = endpoint.Port != 0 || address.EndsWith(":0", StringComparison.Ordinal);
        return new MonitoringAddress(endpoint.Address, namesPort ? endpoint.Port : null);
    }
}
