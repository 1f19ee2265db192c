using System.Diagnostics;
using BatchSolver.Storage;
using Microsoft.Extensions.Logging;

namespace BatchSolver.Worker;

/// <summary>Logs a server's absence when it begins, once a minute while it lasts, and when it ends.</summary>
internal sealed class Outage(string server, ILogger log)
{
    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(1);

    private long _loggedAt;

    public bool IsOn => Volatile.Read(ref _loggedAt) != 0;

    public void Note(Exception cause)
    {
        long last = Volatile.Read(ref _loggedAt);
        if (last != 0 && Stopwatch.GetElapsedTime(last) < Reminder) return;
        if (Interlocked.CompareExchange(ref _loggedAt, Stopwatch.GetTimestamp(), last) == last)
            log.Waiting(server, cause is StoreException or BrokerException ? cause.Message : cause.GetBaseException().Message);
    }

    public void End()
    {
        if (IsOn && Interlocked.Exchange(ref _loggedAt, 0) != 0) log.Back(server);
    }
}
