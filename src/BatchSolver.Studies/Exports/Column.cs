namespace BatchSolver.Studies.Exports;

/// <summary>A column of an export, defined once for all formats.</summary>
internal sealed record Column<TRow>(string Name, Type Type, Action<TRow, ITableWriter> Write)
{
    public Column(string name, Func<TRow, string?> text)
        : this(name, typeof(string), (row, table) => table.Write(text(row)))
    {
    }

    public Column(string name, Func<TRow, long?> count)
        : this(name, typeof(long?), (row, table) => table.Write(count(row)))
    {
    }

    /// <summary>JSON has no NaN or infinity, so every format leaves them empty.</summary>
    public Column(string name, Func<TRow, double?> number)
        : this(name, typeof(double?), (row, table) => table.Write(number(row) is { } value && double.IsFinite(value) ? value : null))
    {
    }

    public Column(string name, Func<TRow, bool> flag)
        : this(name, typeof(bool?), (row, table) => table.Write(flag(row)))
    {
    }
}

/// <summary>Takes a table cell by cell. Disposing of it ends the table, and may be done twice.</summary>
internal interface ITableWriter : IAsyncDisposable
{
    /// <summary>How many rows to write between flushes.</summary>
    int RowsPerBatch => 256;

    void Write(string? text);

    void Write(long? count);

    void Write(double? number);

    void Write(bool flag);

    void EndRow();

    ValueTask FlushAsync(CancellationToken cancellation);
}
