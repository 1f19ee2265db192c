using System.Data.Common;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace BatchSolver.Storage;

/// <summary>Where the database is. Neither its text nor its errors ever show the password.</summary>
public sealed partial class DatabaseAddress
{
    public const string DefaultFile = "batchsolver.db";

    private static readonly Dictionary<string, string> NpgsqlKeysByUrlParameter = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
    };

    private readonly string _text;

    private DatabaseAddress(string file) => _text = File = Path.GetFullPath(file);

    private DatabaseAddress(NpgsqlConnectionStringBuilder server)
    {
        if (string.IsNullOrEmpty(server.Host)) throw new FormatException("the database address names no host");
        if (server.Host.Contains('=', StringComparison.Ordinal))
            throw new FormatException("the settings of the database address must be separated by semicolons");
        ConnectionString = server.ConnectionString;
        string user = string.IsNullOrEmpty(server.Username) ? "" : $"{server.Username}@";
        _text = $"postgres://{user}{server.Host}:{server.Port}/{server.Database}";
    }

    /// <summary>The SQLite file, or null for PostgreSQL.</summary>
    public string? File { get; }

    /// <summary>The Npgsql connection string, password included, or null for SQLite.</summary>
    public string? ConnectionString { get; }

    /// <summary>
    /// Reads a <c>postgres://</c> URL, an Npgsql connection string or the path of a SQLite file. Nothing means the default file.
    /// </summary>
    /// <exception cref="FormatException">The text is none of them.</exception>
    public static DatabaseAddress Parse(string? text)
    {
        text = string.IsNullOrWhiteSpace(text) ? DefaultFile : text.Trim();
        try
        {
            if (Url().Match(text) is { Success: true } url) return new DatabaseAddress(FromUrl(url));
            if (OtherUrl().IsMatch(text))
            {
                throw new FormatException(
                    "the database must be a postgres:// URL, an Npgsql connection string or the path of a SQLite file");
            }

            if (ServerKey().IsMatch(text)) return new DatabaseAddress(new NpgsqlConnectionStringBuilder(text));

            string file = FileKey().IsMatch(text) ? new SqliteConnectionStringBuilder(text).DataSource : text;
            return file == ":memory:" ? throw new FormatException("the database must be a file, not :memory:") : new DatabaseAddress(file);
        }
        catch (Exception error) when (error is ArgumentException or KeyNotFoundException or OverflowException or DbException)
        {
            // The original message may quote a piece of the password.
            throw new FormatException("the database address has an unknown or malformed setting");
        }
    }

    public override string ToString() => _text;

    private static NpgsqlConnectionStringBuilder FromUrl(Match url)
    {
        string? Part(string name) => url.Groups[name].Value is { Length: > 0 } value ? Uri.UnescapeDataString(value) : null;

        var server = new NpgsqlConnectionStringBuilder
        {
            Host = Part("host")?.Trim('[', ']') ?? "localhost",
            Username = Part("user"),
            Password = Part("password"),
            Database = Part("database"),
        };
        if (Part("port") is { } port) server["Port"] = port;
        foreach (string parameter in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = [.. parameter.Split('=', 2).Select(Uri.UnescapeDataString), ""];
            string key = NpgsqlKeysByUrlParameter.GetValueOrDefault(pair[0]) ?? pair[0].Replace('_', ' ');
            bool isMode = key.Equals("sslmode", StringComparison.OrdinalIgnoreCase);
            server[key] = isMode ? pair[1].Replace("-", "", StringComparison.Ordinal) : pair[1];
        }

        return server;
    }

    // Not System.Uri: people paste passwords that hold an unescaped @, / or #.
    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:/?]*)(:(?<password>.*))?@)?(?<host>\[[^\]]*\]|[^:/?@]*)(:(?<port>\d+))?(/(?<database>[^?]*))?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Url();

    [GeneratedRegex(@"^postgres(ql)?:|^[^=]*://|^[^/\\=]*:[^/\\=]*@")]
    private static partial Regex OtherUrl();

    [GeneratedRegex(@"(^|[;\s])(host|server|password|pwd|username|database)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex ServerKey();

    [GeneratedRegex(@"^(data ?source|filename)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex FileKey();
}
