using System.Diagnostics;
using BatchSolver.Storage;
using Microsoft.Extensions.Logging;

namespace BatchSolver.Worker;

/// <summary>
/// Renews this worker's leases, passes pauses and cancellations on to its slots, and takes back the leases of lost workers.
/// </summary>
internal sealed class Heartbeat(
    Store store,
    WorkerSettings settings,
    Membership membership,
    HeldPacks held,
    SlotPool slots,
    Committer committer,
    DispatchSignal dispatch,
    WorkerMetrics metrics,
    ILogger<Heartbeat> log)
{
    /// <summary>The reported rate follows about the last ten seconds.</summary>
    private const double RateSeconds = 10;

    /// <summary>Every worker looks after the whole cluster, so none need do it often.</summary>
    private const int BeatsPerLook = 3;

    private long _lastBeat = Stopwatch.GetTimestamp(), _lastStored, _beats;
    private long? _inTouchSince;
    private double _runsPerSecond;

    public async Task RunAsync(CancellationToken stopping)
    {
        if (membership.WaitedToJoin) _inTouchSince = Stopwatch.GetTimestamp();
        using var timer = new PeriodicTimer(settings.Heartbeat);
        do
        {
            if (await membership.TryAsync(() => BeatAsync(stopping))) continue;
            _inTouchSince = Stopwatch.GetTimestamp();
            metrics.Backlog(null);
        }
        while (await timer.WaitForNextTickAsync(stopping));
    }

    private async Task BeatAsync(CancellationToken stopping)
    {
        await RenewAsync(stopping);

        TimeSpan gap = Stopwatch.GetElapsedTime(_lastBeat);
        _lastBeat = Stopwatch.GetTimestamp();
        if (gap > settings.Lease / 2) _inTouchSince = _lastBeat;
        long stored = committer.Stored;
        _runsPerSecond += (stored - _lastStored - (_runsPerSecond * gap.TotalSeconds)) / Math.Max(RateSeconds, gap.TotalSeconds);
        _lastStored = stored;
        await store.Workers.ReportAsync(membership.Id, slots.Busy, stored, _runsPerSecond, settings.Lease, stopping);
        if (_beats++ % BeatsPerLook == 0) await LookAroundAsync(stopping);
    }

    private async Task LookAroundAsync(CancellationToken stopping)
    {
        metrics.Backlog(await store.Studies.CountBacklogAsync(stopping));

        // What kept this worker from the database may have kept the others too. They get a full term to renew.
        if (_inTouchSince is { } since && Stopwatch.GetElapsedTime(since) < settings.Lease) return;
        if (await store.Leases.ReclaimExpiredAsync(settings.Lease, stopping) is > 0 and var runs)
        {
            log.Reclaimed(runs);
            metrics.LeasesExpired(runs);
            dispatch.Raise();
        }
    }

    private async Task RenewAsync(CancellationToken stopping)
    {
        HeldPack[] packs = held.All();
        Dictionary<long, StudyState> states =
            await store.Leases.RenewAsync(membership.Id, [.. packs.Select(pack => pack.Lease.Pack)], settings.Lease, stopping);
        foreach (HeldPack pack in packs)
        {
            if (!states.TryGetValue(pack.Lease.Pack, out StudyState state))
            {
                if (held.Abandon(pack)) log.LeaseLost(pack.Lease.Pack);
            }
            else if (state == StudyState.Cancelled)
            {
                pack.Cancel();
            }
            else if (state == StudyState.Paused || pack.IsOverrunning)
            {
                pack.KeepOnlyCurrentRun();
            }
        }
    }
}
