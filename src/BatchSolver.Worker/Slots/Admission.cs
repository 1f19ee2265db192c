using BatchSolver.Lp;

namespace BatchSolver.Worker;

/// <summary>
/// Lets runs start, first come first served, while their memory fits the worker's. A run that is too large by itself is let in
/// alone, since the estimate may be too high, and running out of memory is then an honest error.
/// </summary>
internal sealed class Admission(long capacity)
{
    /// <summary>The model, its presolved, scaled and transposed copies, and factors with some fill.</summary>
    private const long BytesPerNonzero = 160;

    /// <summary>Bounds, names, and some dozens of work vectors.</summary>
    private const long BytesPerRowOrColumn = 800;

    /// <summary>A compressed file can hold a nonzero in under three bytes.</summary>
    private const long BytesPerFileByte = 64;

    private readonly object _gate = new();
    private long _reserved, _tickets, _turn;

    /// <summary>As much as there is: a run that asks for it has the worker to itself.</summary>
    public long Everything => capacity;

    /// <summary>Whether a further run would have to wait.</summary>
    public bool IsCongested
    {
        get
        {
            lock (_gate) return _tickets != _turn || _reserved >= capacity;
        }
    }

    public static long EstimateFor(ProblemSize size) =>
        (BytesPerNonzero * size.Nonzeros) + (BytesPerRowOrColumn * (size.Rows + size.Columns));

    public static long EstimateForFile(long bytes) => BytesPerFileByte * bytes;

    /// <summary>Waits until the bytes fit. They are reserved until the pass is disposed of.</summary>
    public Pass Enter(long bytes)
    {
        bytes = Math.Clamp(bytes, 1, capacity);
        lock (_gate)
        {
            long ticket = _tickets++;
            while (ticket != _turn || !Fits(bytes)) Monitor.Wait(_gate);
            _turn++;
            _reserved += bytes;
            Monitor.PulseAll(_gate);
        }

        return new Pass(this, bytes);
    }

    // The heap's real size counts too, for the runs that turn out larger than their estimates.
    private bool Fits(long bytes) =>
        _reserved == 0 || Math.Max(_reserved, GC.GetTotalMemory(forceFullCollection: false)) + bytes <= capacity;

    private void Exit(long bytes)
    {
        lock (_gate)
        {
            _reserved -= bytes;
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>The default pass reserves nothing.</summary>
    internal readonly struct Pass(Admission? admission, long bytes) : IDisposable
    {
        public void Dispose() => admission?.Exit(bytes);
    }
}
