using System.Threading.Channels;

namespace BatchSolver.Worker;

/// <summary>Wakes the dispatcher before its next round is due. Signals that come while it works count as one.</summary>
internal sealed class DispatchSignal
{
    private readonly Channel<bool> _raised = Channel.CreateBounded<bool>(1);

    public void Raise() => _raised.Writer.TryWrite(true);

    public async Task WaitAsync(TimeSpan longest, CancellationToken cancellation)
    {
        await using var due = new Timer(_ => Raise(), null, longest, Timeout.InfiniteTimeSpan);
        await _raised.Reader.ReadAsync(cancellation);
    }
}
