using System.Diagnostics;
using BatchSolver.Storage;
using BatchSolver.Storage.Jobs;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace BatchSolver.Worker;

/// <summary>Sends a message for each pack that the database queues. Every worker has one; whichever gets the lock does the round.</summary>
internal sealed class Dispatcher(
    Store store, WorkerSettings settings, Membership membership, SlotPool slots, DispatchSignal signal, IBusControl bus, ILogger<Dispatcher> log)
{
    /// <summary>How soon an idle worker notices a study that was submitted or resumed elsewhere.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.4);

    /// <summary>
    /// A pack that has been queued this long while a slot is free has lost its message, or it is stuck with a busy worker.
    /// </summary>
    private static readonly TimeSpan Overdue = TimeSpan.FromSeconds(0.5);

    /// <summary>The same holds for one that has been queued this long while later ones were claimed.</summary>
    private static readonly TimeSpan Overtaken = TimeSpan.FromSeconds(2);

    /// <summary>Without a deadline, a send waits for as long as the broker is away.</summary>
    private static readonly TimeSpan SendDeadline = TimeSpan.FromSeconds(5);

    private readonly Outage _outage = new("broker", log);
    private long _searchedAt;

    public async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            bool connected = bus.CheckHealth().Status == BusHealthStatus.Healthy;
            if (connected) await membership.TryAsync(() => DispatchAsync(stopping));
            await signal.WaitAsync(connected ? Interval : Interval / 8, stopping);
        }
    }

    private async Task DispatchAsync(CancellationToken stopping)
    {
        int? owner = settings.Dedicated ? membership.Id : null;
        await SendAsync(await store.Outbox.FillWindowAsync(owner, stopping), stopping);

        bool starved = slots.IsStarved(Overdue);
        if (!starved && Stopwatch.GetElapsedTime(_searchedAt) < Overtaken) return;
        _searchedAt = Stopwatch.GetTimestamp();
        await SendAsync(await store.Outbox.TakeOverdueAsync(owner, starved ? Overdue : Overtaken, starved, stopping), stopping);
    }

    private async Task SendAsync(List<QueuedPack> packs, CancellationToken stopping)
    {
        if (packs.Count == 0) return;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        deadline.CancelAfter(SendDeadline);
        try
        {
            ISendEndpoint queue = await bus.GetSendEndpoint(PackTransport.Address).WaitAsync(deadline.Token);
            await Task.WhenAll(packs.Select(pack => SendAsync(queue, pack, deadline.Token))).WaitAsync(deadline.Token);
            _outage.End();
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            // The packs stay queued, and become overdue.
            _outage.Note(error);
        }
    }

    private static async Task SendAsync(ISendEndpoint queue, QueuedPack pack, CancellationToken deadline)
    {
        using Activity? span = Spans.Dispatch(pack.Study, pack.TraceParent, pack.Runs);
        await queue.Send(new PackQueued(pack.Id, pack.Study, span?.Id ?? pack.TraceParent), deadline);
    }
}
