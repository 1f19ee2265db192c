using BatchSolver.Storage;
using BatchSolver.Studies.Results;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;

namespace BatchSolver.Worker;

/// <summary>The worker's standing with the database: its id, and whether the database answers.</summary>
internal sealed class Membership(Store store, WorkerSettings settings, ILogger<WorkerNode> log) : IHealthCheck
{
    private readonly TaskCompletionSource<int> _joined = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Outage _outage = new("database", log);

    public Task<int> Joined => _joined.Task;

    /// <summary>Only for what runs after joining.</summary>
    public int Id => Joined.Result;

    /// <summary>Whether the database was away when the worker started.</summary>
    public bool WaitedToJoin { get; private set; }

    public async Task JoinAsync(CancellationToken cancellation)
    {
        WorkerFacts facts = Machine.Describe(settings.Slots);
        int id = await PersistAsync(
            async () =>
            {
                WaitedToJoin = _outage.IsOn;
                await store.PrepareAsync(create: true, cancellation);
                return await store.Workers.JoinAsync(facts, settings.Dedicated, settings.Lease, cancellation);
            },
            cancellation);
        log.Joined(facts.Name, facts.Slots, store.Address, settings.Broker?.ToString() ?? "none");
        _joined.SetResult(id);
    }

    public async Task LeaveAsync(long done, CancellationToken cancellation)
    {
        await store.Workers.LeaveAsync(Id, done, cancellation);
        log.Left(done);
    }

    /// <summary>Does some database work, and says whether the database let it.</summary>
    public async Task<bool> TryAsync(Func<Task> work)
    {
        try
        {
            await work();
            _outage.End();
            return true;
        }
        catch (Exception error) when (Store.IsOutage(error))
        {
            _outage.Note(error);
            return false;
        }
    }

    /// <summary>Repeats some database work until the database lets it through.</summary>
    public async Task PersistAsync(Func<Task> work, CancellationToken cancellation)
    {
        for (int pause = 50; !await TryAsync(work); pause = Math.Min(2 * pause, 1000)) await Task.Delay(pause, cancellation);
    }

    /// <inheritdoc cref="PersistAsync(Func{Task}, CancellationToken)"/>
    public async Task<T> PersistAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        T result = default!;
        await PersistAsync(async () => { result = await work(); }, cancellation);
        return result;
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(
            Joined.IsCompleted && !_outage.IsOn ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("waiting for the database"));
}
