using System.Diagnostics;
using BatchSolver.Storage;
using BatchSolver.Storage.Jobs;
using MassTransit;

namespace BatchSolver.Worker;

/// <summary>
/// Turns a message into a lease once a slot is free, and acknowledges it there and then. The solve belongs to the lease, so nothing
/// that happens to the broker afterwards can restart or double it. A message that cannot be used is dropped: the pack stays queued
/// in the database, and <see cref="Dispatcher"/> sends it again.
/// </summary>
internal sealed class PackConsumer(
    Store store, WorkerSettings settings, Membership membership, SlotPool slots, DispatchSignal dispatch, WorkerMetrics metrics) : IConsumer<PackQueued>
{
    /// <summary>How long a busy worker holds a message: far below the 30 minutes after which RabbitMQ closes the channel.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromMinutes(1);

    public async Task Consume(ConsumeContext<PackQueued> context)
    {
        if (!await slots.TryReserveAsync(LongestHold, context.CancellationToken))
        {
            if (slots.IsOpen) await membership.TryAsync(() => store.Leases.WithdrawAsync(context.Message.Pack, CancellationToken.None));
            return;
        }

        bool started = false;
        try
        {
            started = await TryStartAsync(context.Message, context.SentTime);
        }
        finally
        {
            if (!started) slots.Release();
            dispatch.Raise();
        }
    }

    private async Task<bool> TryStartAsync(PackQueued message, DateTime? sent)
    {
        // The delivery's token is not passed on: a claim that was cut short might leave a lease that nobody renews.
        Lease? lease = null;
        DateTime began = DateTime.UtcNow;
        await membership.TryAsync(async () => lease = await store.Leases.ClaimAsync(message.Pack, membership.Id, settings.Lease, CancellationToken.None));
        if (lease is null) return false;

        using Activity? span = Spans.Claim(message.Study, message.TraceParent, (int)lease.Runs.Count)?.SetStartTime(began);
        metrics.Waited(began - (sent ?? began));
        slots.Start(lease, span?.Context ?? Spans.Parse(message.TraceParent));
        return true;
    }
}
