namespace BatchSolver.Peers;

/// <summary>Keeps children between solves: as many as have solved at once, which is one a slot, until they have long been idle.</summary>
internal sealed class PeerProcessPool : IDisposable
{
    /// <summary>A child keeps the memory of its largest problem, and a new one costs a fraction of a second.</summary>
    private static readonly TimeSpan IdleLifetime = TimeSpan.FromMinutes(1);

    private readonly List<(PeerProcess Child, long Since)> _idle = [];
    private Timer? _retirement;

    public static PeerProcessPool Shared { get; } = new();

    public int[] IdleProcessIds
    {
        get
        {
            lock (_idle) return [.. _idle.Select(entry => entry.Child.Id)];
        }
    }

    /// <exception cref="PeerCrashedException">The child died on this request.</exception>
    public PeerReply Exchange(string name, PeerRequest request, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested) return PeerReply.Unmeasured(PeerStatus.Cancelled, 0, "");
        while (true)
        {
            PeerProcess? reused = TakeIdle();
            PeerProcess child = reused ?? new PeerProcess();
            try
            {
                return child.Exchange(name, request, cancellation);
            }
            catch (PeerCrashedException) when (reused is { HasAccepted: false })
            {
                // It died while idle, which must cost no run an attempt.
            }
            finally
            {
                if (child.IsUsable) Keep(child);
                else child.Dispose();
            }
        }
    }

    public void Dispose()
    {
        _retirement?.Dispose();
        Retire(TimeSpan.Zero);
    }

    // The one used last is the warmest, and taking it lets the surplus grow old.
    private PeerProcess? TakeIdle()
    {
        lock (_idle)
        {
            if (_idle.Count == 0) return null;
            PeerProcess child = _idle[^1].Child;
            _idle.RemoveAt(_idle.Count - 1);
            return child;
        }
    }

    private void Keep(PeerProcess child)
    {
        lock (_idle)
        {
            _idle.Add((child, Environment.TickCount64));
            _retirement ??= new Timer(_ => Retire(IdleLifetime), null, IdleLifetime, IdleLifetime);
        }
    }

    private void Retire(TimeSpan idleFor)
    {
        PeerProcess[] retired;
        lock (_idle)
        {
            retired = [.. _idle.TakeWhile(entry => Environment.TickCount64 - entry.Since >= idleFor.TotalMilliseconds)
                .Select(entry => entry.Child)];
            _idle.RemoveRange(0, retired.Length);
        }

        foreach (PeerProcess child in retired) child.Dispose();
    }
}
