using System.Data;
using System.Data.Common;
using BatchSolver.Storage.Faults;
using BatchSolver.Storage.Schema;
using Npgsql;

namespace BatchSolver.Storage.Connections;

internal sealed class PostgresDatabase : Database
{
    /// <summary>The advisory lock of dispatch, migration and control: "batchsol" in ASCII.</summary>
    private const long ControlLock = 0x6261746368736F6C;

    private const string ApplicationPrefix = "batchsolver ";

    private const int FewestShared = 4;

    private readonly NpgsqlConnectionStringBuilder _settings;
    private readonly NpgsqlDataSource _source;
    private readonly NpgsqlDataSource? _bulkSource;
    private readonly SemaphoreSlim _bulkIsFree = new(1);
    private readonly PoolerWatch _poolers = new();

    public PostgresDatabase(DatabaseAddress address)
        : base(address)
    {
        _settings = new NpgsqlConnectionStringBuilder(address.ConnectionString) { ApplicationName = ApplicationPrefix + SessionId };
        Default("Maximum Pool Size", 12); // The driver's own default, 100, is all that a default server has.
        Default("Connection Idle Lifetime", 180); // A new one is slow at first, but cloud gateways drop one that idles 4 minutes.
        Default("Timeout", 10);
        Default("Command Timeout", 60);
        Default("TCP Keepalive", true);
        Default("GSS Encryption Mode", GssEncryptionMode.Disable); // Trying it prints a loader error where Kerberos is not installed.
        Default("No Reset On Close", true);

        // A server process pays for each shared buffer that it touches for the first time, and the pool hands out its
        // connections in turn. So one of them is set aside to write the results.
        int others = _settings.MaxPoolSize - 1;
        bool canSpareOne = others >= Math.Max(FewestShared, _settings.MinPoolSize);
        _source = SourceOf(canSpareOne ? new(_settings.ConnectionString) { MaxPoolSize = others } : _settings);
        if (canSpareOne) _bulkSource = SourceOf(new(_settings.ConnectionString) { MinPoolSize = 0, MaxPoolSize = 1 });
    }

    public override Sql Now { get; } = new("statement_timestamp()");

    public override Sql SkipLocked { get; } = new("FOR UPDATE SKIP LOCKED");

    public override Sql KeepRows { get; } = new("FOR KEY SHARE");

    public override Sql SkipDiskWait { get; } = new("set_config('synchronous_commit', 'off', true)");

    public override bool UnpacksColumns => true;

    public override Type ContextType => typeof(PostgresStudyContext);

    protected override bool KeepsPlans => !_poolers.HasSeenPooler;

    public override Sql FromNow(TimeSpan offset) =>
        new(FormattableString.Invariant($"({Now} + interval '{offset.TotalSeconds:F3} seconds')"));

    public override StudyContext CreateContext() => new PostgresStudyContext(_source);

    public override Task<Session> SnapshotAsync(CancellationToken cancellation) =>
        BeginAsync(IsolationLevel.RepeatableRead, cancellation);

    public override Task<Session> WriteAsync(CancellationToken cancellation) =>
        BeginAsync(IsolationLevel.ReadCommitted, cancellation);

    public override async Task<Session> WriteBulkAsync(CancellationToken cancellation)
    {
        if (_bulkSource is null || !_bulkIsFree.Wait(0, cancellation)) return await WriteAsync(cancellation);
        DbConnection connection;
        try
        {
            connection = await ConnectAsync(async () => await _bulkSource.OpenConnectionAsync(cancellation));
        }
        catch
        {
            _bulkIsFree.Release();
            throw;
        }

        return new Session(connection, cancellation)
        {
            KeepsPlans = KeepsPlans,
            Gate = _bulkIsFree,
            Transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, CancellationToken.None),
        };
    }

    public override async Task<Session> ControlAsync(CancellationToken cancellation) =>
        (await LockAsync($"true, pg_advisory_xact_lock({ControlLock})", patient: true, cancellation))!;

    public override Task<Session?> TryControlAsync(CancellationToken cancellation) =>
        LockAsync($"pg_try_advisory_xact_lock({ControlLock})", patient: false, cancellation);

    public override async Task CreateIfMissingAsync(CancellationToken cancellation)
    {
        try
        {
            await using Session probe = await ReadAsync(cancellation);
        }
        catch (StoreException missing)
            when (missing.Causes().Any(cause => cause is PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName }))
        {
            if (_settings.Database is not { } name || !await TryCreateAsync(name, cancellation)) throw;
        }
    }

    public override Task<bool> HasTableAsync(Session session, string table) => session.FirstAsync(
        $"SELECT true FROM pg_tables WHERE tablename = {table} AND schemaname = ANY(current_schemas(false))", row => row.Boolean());

    public override Task<bool> StartedWithinAsync(Session session, TimeSpan span) =>
        session.FirstAsync($"SELECT pg_postmaster_start_time() > {FromNow(-span)}", row => row.Boolean());

    // No server-side timeout covers a client that froze in the middle of a COPY.
    public override Task EvictLostWorkersAsync(Session session) => session.ExecuteAsync($"""
        SELECT pg_terminate_backend(a.pid)
        FROM pg_stat_activity a JOIN workers w ON a.application_name = {ApplicationPrefix} || w.session
        WHERE a.datname = current_database() AND a.usename = current_user AND a.xact_start IS NOT NULL AND a.pid <> pg_backend_pid()
          AND w.stopped_at IS NULL AND w.alive_until < {Now}
        """);

    public override IRowWriter BeginRows(Session session, string table, string columns) =>
        new PostgresRowWriter((NpgsqlConnection)session.Connection, table, columns);

    public override void ForgetConnections()
    {
        _source.Clear();
        _bulkSource?.Clear();
    }

    public override async ValueTask DisposeAsync()
    {
        await _source.DisposeAsync();
        if (_bulkSource is not null) await _bulkSource.DisposeAsync();
    }

    protected override async Task<DbConnection> OpenAsync(CancellationToken cancellation) =>
        await _source.OpenConnectionAsync(cancellation);

    private NpgsqlDataSource SourceOf(NpgsqlConnectionStringBuilder settings)
    {
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);
        builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false));
        builder.UsePhysicalConnectionInitializer(_poolers.Inspect, _poolers.InspectAsync);

        // Npgsql checks the kind of server only among several hosts, so a lone one stands twice, with half of the pool
        // each time.
        if (settings.TargetSessionAttributes is not (null or "any") && !settings.Host!.Contains(',', StringComparison.Ordinal))
        {
            builder.ConnectionStringBuilder.Host = $"{settings.Host},{settings.Host}";
            builder.ConnectionStringBuilder.MaxPoolSize = Math.Max(
                settings.MinPoolSize, (settings.MaxPoolSize + 1) / 2);
        }

        return builder.Build();
    }

    private void Default(string key, object value)
    {
        if (!_settings.ShouldSerialize(key)) _settings[key] = value;
    }

    private async Task<Session> BeginAsync(IsolationLevel isolation, CancellationToken cancellation)
    {
        Session session = await ReadAsync(cancellation);
        session.Transaction = await session.Connection.BeginTransactionAsync(isolation, CancellationToken.None);
        return session;
    }

    private async Task<Session?> LockAsync(string locking, bool patient, CancellationToken cancellation)
    {
        Session session = await WriteAsync(cancellation);
        session.Patient = patient;
        bool locked = false;
        try
        {
            // A command suspended at a terminal must not hold up the cluster for ever.
            locked = await session.FirstAsync(
                $"SELECT {new Sql(locking)}, set_config('idle_in_transaction_session_timeout', '60s', true)", row => row.Boolean());
            return locked ? session : null;
        }
        finally
        {
            if (!locked) await session.DisposeAsync();
        }
    }

    private async Task<bool> TryCreateAsync(string name, CancellationToken cancellation)
    {
        var server = new NpgsqlConnectionStringBuilder(_settings.ConnectionString) { Database = "postgres", Pooling = false };
        await using NpgsqlDataSource source = SourceOf(server);
        await using var session = new Session(source.CreateConnection(), cancellation);
        try
        {
            await session.Connection.OpenAsync(cancellation);
            await session.ExecuteAsync($"CREATE DATABASE {new Sql(new NpgsqlCommandBuilder().QuoteIdentifier(name))}");
            return true;
        }
        catch (NpgsqlException error)
        {
            return error.SqlState is PostgresErrorCodes.DuplicateDatabase or PostgresErrorCodes.UniqueViolation;
        }
    }
}
