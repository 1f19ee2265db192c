namespace BatchSolver.Studies.Exports;

/// <summary>Holds what a writer wrote until it is drained, so that the output sees only asynchronous writes, as a web response demands.</summary>
internal sealed class Spool : MemoryStream
{
    private long _drained;

    public override bool CanSeek => false;

    /// <summary>Counts what was drained too, since Parquet records where in the file each column starts.</summary>
    public override long Position
    {
        get => _drained + base.Position;
        set => throw new NotSupportedException();
    }

    public async Task DrainAsync(Stream output, CancellationToken cancellation)
    {
        await output.WriteAsync(GetBuffer().AsMemory(0, (int)Length), cancellation);
        _drained += Length;
        SetLength(0);
    }
}
