using System.Numerics;
using System.Text;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BatchSolver.Storage.Connections;

/// <summary>Rows through one prepared INSERT, bound by position: the provider would look up each parameter by name for each row.</summary>
internal sealed class SqliteRowWriter : IRowWriter
{
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _insert;
    private readonly StringBuilder _text = new();
    private int _column;

    public SqliteRowWriter(SqliteConnection connection, string table, string columns)
    {
        _database = connection.Handle!;
        string placeholders = string.Join(',', Enumerable.Repeat('?', columns.Count(',') + 1));
        Check(raw.sqlite3_prepare_v2(_database, $"INSERT INTO {table} ({columns}) VALUES ({placeholders})", out _insert));
    }

    public IRowWriter Row()
    {
        Complete();
        return this;
    }

    public IRowWriter Add(bool? value) => value is { } truth ? Add(truth ? 1 : 0) : Null();

    public IRowWriter Add(int value) => Add((long)value);

    public IRowWriter Add(long? value) => value is { } number ? Check(raw.sqlite3_bind_int64(_insert, ++_column, number)) : Null();

    public IRowWriter Add(double? value) => value is { } number ? Check(raw.sqlite3_bind_double(_insert, ++_column, number)) : Null();

    public IRowWriter Add(string? value) => value is null ? Null() : Bind(StorableText.Of(value));

    public IRowWriter Add(DateTimeOffset value) =>
        Bind(value.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss.fff", System.Globalization.CultureInfo.InvariantCulture));

    public IRowWriter Add(Guid? value) => value is { } id ? Bind(id.ToString().ToUpperInvariant()) : Null();

    public IRowWriter Add<T>(ReadOnlySpan<T> values) where T : unmanaged, INumber<T> =>
        values.IsEmpty ? Null() : Bind(JsonNumbers.Format(values, _text));

    public IRowWriter AddBytes(ReadOnlySpan<byte> bytes) =>
        bytes.IsEmpty ? Null() : Check(raw.sqlite3_bind_blob(_insert, ++_column, bytes));

    public void Complete()
    {
        if (_column == 0) return;
        _column = 0;
        Check(raw.sqlite3_step(_insert));
        Check(raw.sqlite3_reset(_insert));
    }

    public void Dispose() => _insert.Dispose();

    private SqliteRowWriter Bind(string text) => Check(raw.sqlite3_bind_text(_insert, ++_column, text));

    private SqliteRowWriter Null() => Check(raw.sqlite3_bind_null(_insert, ++_column));

    private SqliteRowWriter Check(int code)
    {
        SqliteException.ThrowExceptionForRC(code, _database);
        return this;
    }
}
