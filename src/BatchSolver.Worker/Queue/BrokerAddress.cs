using System.Globalization;
using System.Text.RegularExpressions;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace BatchSolver.Worker;

/// <summary>The broker cannot be reached, or refuses us. The message is fit to show to the user.</summary>
public sealed class BrokerException(string message, Exception? cause = null) : IOException(message, cause);

/// <summary>Where RabbitMQ is. Neither its text nor its errors ever show the password.</summary>
public sealed partial class BrokerAddress
{
    /// <summary>After two or three missed heartbeats the broker gives a frozen worker's messages to others.</summary>
    internal static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(10);

    internal static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);

    private BrokerAddress(Match url)
    {
        string? Part(string name) => url.Groups[name].Value is { Length: > 0 } value ? Uri.UnescapeDataString(value) : null;

        UsesTls = Part("tls") is not null;
        Host = Part("host")?.Trim('[', ']') ?? "localhost";
        Port = Part("port") is { } port ? int.Parse(port, CultureInfo.InvariantCulture) : UsesTls ? 5671 : 5672;
        VirtualHost = Part("vhost") ?? ConnectionFactory.DefaultVHost;
        User = Part("user") ?? ConnectionFactory.DefaultUser;
        Password = Part("password") ?? ConnectionFactory.DefaultPass;
    }

    internal bool UsesTls { get; }

    internal string Host { get; }

    internal int Port { get; }

    internal string VirtualHost { get; }

    internal string User { get; }

    internal string Password { get; }

    /// <summary>Reads an <c>amqp://</c> or <c>amqps://</c> URL. Nothing means no broker.</summary>
    /// <exception cref="FormatException">The text is something else.</exception>
    public static BrokerAddress? Parse(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null
        : Url().Match(text.Trim()) is { Success: true } url
            && new BrokerAddress(url) is { Port: > 0 and <= ushort.MaxValue } address ? address
        : throw new FormatException("the broker must be a URL such as amqp://USER:PASSWORD@HOST:5672/VHOST, or the same with amqps://");

    public override string ToString() => $"{(UsesTls ? "amqps" : "amqp")}://{User}@{Host}:{Port}/{Uri.EscapeDataString(VirtualHost)}";

    /// <exception cref="BrokerException">The broker cannot be reached, or refuses the user or the virtual host.</exception>
    internal async Task<IConnection> ConnectAsync(string purpose, CancellationToken cancellation)
    {
        var factory = new ConnectionFactory
        {
            HostName = Host,
            Port = Port,
            VirtualHost = VirtualHost,
            UserName = User,
            Password = Password,
            Ssl = new SslOption(Host, enabled: UsesTls),
            RequestedHeartbeat = Heartbeat,
            RequestedConnectionTimeout = ConnectTimeout,

            // Whoever connects also reconnects, and then declares everything again.
            AutomaticRecoveryEnabled = false,

            // The broker has the last word on size. The client's own limit would close the connection on one message for ever.
            MaxInboundMessageBodySize = 512 << 20,
        };
        try
        {
            return await factory.CreateConnectionAsync($"batchsolver {purpose}", cancellation);
        }
        catch (BrokerUnreachableException error)
        {
            cancellation.ThrowIfCancellationRequested();
            Exception cause = error.GetBaseException();
            string reason = (cause as OperationInterruptedException)?.ShutdownReason?.ReplyText ?? cause.Message;
            throw new BrokerException($"cannot reach the broker {this}: {reason}", error);
        }
    }

    // Not System.Uri: people paste passwords that hold an unescaped @, / or #. Parameters are for other clients, and are ignored.
    [GeneratedRegex(
        @"^amqp(?<tls>s)?://((?<user>[^:/]*)(:(?<password>.*))?@)?(?<host>\[[^\]]*\]|[^:/?@]*)(:(?<port>[0-9]{1,5}))?(/(?<vhost>[^?]*))?(\?.*)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Url();
}
