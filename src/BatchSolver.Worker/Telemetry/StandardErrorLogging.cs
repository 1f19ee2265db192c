using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace BatchSolver.Worker;

/// <summary>Logs as one line an event on standard error: text for a terminal, JSON for whatever collects them.</summary>
internal static class StandardErrorLogging
{
    private static readonly (string Category, LogLevel Level)[] DefaultLevels =
    [
        ("Microsoft", LogLevel.Warning),
        ("System", LogLevel.Warning),
        ("Npgsql", LogLevel.Warning),
        ("MassTransit", LogLevel.Warning),

        // A failure to start, such as a port that is taken, reaches the command, which tells it in a line and with no stack.
        ("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical),

        // A failed probe is answered to whoever asked, every few seconds; the outage itself is logged once, where it is noticed.
        ("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.None),
    ];

    public static void AddStandardError(this ILoggingBuilder logging, string? format)
    {
        if (IsJson(format))
        {
            logging.AddJsonConsole(options =>
            {
                options.TimestampFormat = "O";
                options.UseUtcTimestamp = true;
                options.IncludeScopes = true;
            });
        }
        else
        {
            logging.AddSimpleConsole(options =>
            {
                options.TimestampFormat = "HH:mm:ss ";
                options.SingleLine = true;
                options.ColorBehavior = LoggerColorBehavior.Disabled;
            });
        }

        logging.AddConsole(options => options.LogToStandardErrorThreshold = LogLevel.Trace);
        logging.Configure(options => options.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId);

        // Of two rules for one category the later wins, so these go first and the Logging section can overrule them.
        logging.Services.PostConfigure<LoggerFilterOptions>(options =>
        {
            foreach ((string category, LogLevel level) in DefaultLevels)
                options.Rules.Insert(0, new LoggerFilterRule(null, category, level, null));
        });
    }

    private static bool IsJson(string? format) => format?.Trim().ToLowerInvariant() switch
    {
        null or "" => Console.IsErrorRedirected,
        "json" => true,
        "text" => false,
        _ => throw new FormatException($"BATCHSOLVER_LOG_FORMAT cannot be '{format}'; choose from json, text"),
    };
}
