using System.Diagnostics;
using System.Threading.Channels;
using BatchSolver.Lp;
using BatchSolver.Storage.Jobs;
using Microsoft.Extensions.Logging;

namespace BatchSolver.Worker;

/// <summary>
/// Stores checkpoints while the slots go on solving. Those that gather during one transaction share the next, so a slow database
/// gets fewer and larger commits. During an outage they wait here, and so, one pack later, do the slots.
/// </summary>
internal sealed class Committer(
    CheckpointWriter writer, HeldPacks held, DispatchSignal dispatch, WorkerMetrics metrics, ILogger<Committer> log)
{
    private readonly Channel<Entry> _waiting = Channel.CreateUnbounded<Entry>(new UnboundedChannelOptions { SingleReader = true });
    private long _stored;

    /// <summary>The results that this worker has stored.</summary>
    public long Stored => Volatile.Read(ref _stored);

    public Task Enqueue(HeldPack pack, Checkpoint checkpoint)
    {
        var entry = new Entry(pack, checkpoint, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        return _waiting.Writer.TryWrite(entry) ? entry.Done.Task : Task.CompletedTask;
    }

    /// <summary>Lets <see cref="RunAsync"/> end once all that is waiting has been stored.</summary>
    public void Complete() => _waiting.Writer.TryComplete();

    public async Task RunAsync(CancellationToken givingUp)
    {
        while (await _waiting.Reader.WaitToReadAsync(givingUp))
        {
            List<Entry> entries = [];
            while (_waiting.Reader.TryRead(out Entry? entry)) entries.Add(entry);
            foreach (IGrouping<int, Entry> study in entries.GroupBy(entry => entry.Checkpoint.Lease.Study))
                await CommitAsync([.. study], givingUp);
            foreach (Entry entry in entries)
            {
                entry.Checkpoint.Arena?.Release();
                entry.Done.SetResult();
            }
        }
    }

    // Results that the database refuses must not hold up their neighbours, nor be solved again and again: they become errors.
    private async Task CommitAsync(Entry[] entries, CancellationToken givingUp)
    {
        if (await TryCommitAsync(entries, givingUp) is null) return;
        foreach (Entry entry in entries)
        {
            if (await TryCommitAsync([entry], givingUp) is not { } refusal) continue;
            log.CommitRefused(entry.Checkpoint.Lease.Pack, refusal);
            RunOutcome[] asErrors = [.. entry.Checkpoint.Results.Select(result => AsError(result, refusal))];
            Checkpoint errors = entry.Checkpoint with { Results = asErrors };
            if (await TryCommitAsync([entry with { Checkpoint = errors }], givingUp) is not null) held.Abandon(entry.Pack);
        }
    }

    private async Task<Exception?> TryCommitAsync(Entry[] entries, CancellationToken givingUp)
    {
        Checkpoint[] checkpoints = [.. entries.Select(entry => entry.Checkpoint)];
        DateTime began = DateTime.UtcNow;
        try
        {
            CommitOutcome[] outcomes = await writer.WriteAsync(checkpoints, givingUp);
            metrics.Committed(DateTime.UtcNow - began);
            foreach ((Entry entry, CommitOutcome outcome) in entries.Zip(outcomes)) Settle(entry, outcome, began);
            return null;
        }
        catch (Exception refusal) when (!givingUp.IsCancellationRequested)
        {
            return refusal;
        }
    }

    private void Settle(Entry entry, CommitOutcome outcome, DateTime began)
    {
        (HeldPack pack, Checkpoint checkpoint, _) = entry;
        foreach (RunOutcome run in checkpoint.Results) Spans.Solved(pack.Parent, run.Record, run.StartedAt, run.FinishedAt);
        using Activity? span = Spans.Commit(pack.Parent, checkpoint.Results.Count)?.SetStartTime(began);
        if (outcome == CommitOutcome.FencedOut)
        {
            held.Abandon(pack);
            log.LeaseLost(checkpoint.Lease.Pack);
            metrics.ResultsDiscarded(checkpoint.Results.Count);
            return;
        }

        if (checkpoint.Kept.IsEmpty) held.Remove(pack);

        // The dispatcher may be waiting to hear how long a single run took.
        if (!checkpoint.Returned.IsEmpty || checkpoint.Deferred.Count > 0 || checkpoint.Held.Count == 1) dispatch.Raise();
        Interlocked.Add(ref _stored, checkpoint.Results.Count);
        metrics.Stored(checkpoint.Results.Select(result => result.Record));
    }

    private static RunOutcome AsError(RunOutcome result, Exception refusal) => new(new Studies.Results.RunRecord
    {
        Number = result.Record.Number,
        Problem = result.Record.Problem,
        Method = result.Record.Method,
        Repeat = result.Record.Repeat,
        Attempts = result.Record.Attempts,
        Status = SolveStatus.Error,
        Message = $"the result could not be stored: {refusal.Message}",
    });

    private sealed record Entry(HeldPack Pack, Checkpoint Checkpoint, TaskCompletionSource Done);
}
