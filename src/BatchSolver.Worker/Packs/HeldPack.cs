using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using BatchSolver.Storage.Jobs;
using BatchSolver.Storage.Results;

namespace BatchSolver.Worker;

/// <summary>
/// A leased pack in progress. Its slot takes runs from the front, while the heartbeat and shutdown may at any moment commit what
/// is finished and return what has not started.
/// </summary>
/// <param name="lease">The lease.</param>
/// <param name="parent">The parent of its spans.</param>
/// <param name="commit">Queues a checkpoint, in order, and completes when it has been dealt with.</param>
[SuppressMessage(
    "Design", "CA1001", Justification = "A source without a timer holds nothing, and other threads may cancel it at any time.")]
internal sealed class HeldPack(Lease lease, ActivityContext parent, Func<HeldPack, Checkpoint, Task> commit)
{
    /// <summary>A pack that takes this long was cut by a wrong estimate, and is keeping runs from other slots.</summary>
    private static readonly TimeSpan Overrun = TimeSpan.FromSeconds(2 * PackCutter.PackSeconds);

    /// <summary>About 16 MB of traces and solutions: what a pack gathers before it commits early.</summary>
    private const int MostNumbers = 1 << 21;

    private const int NumbersPerTraceEntry = 16;

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _stop = new();
    private RunRange _held = lease.Runs;
    private List<RunOutcome> _results = [];
    private long _numbers, _packBegan, _runBegan;
    private double _solvingSeconds;

    public Lease Lease => lease;

    public ActivityContext Parent => parent;

    /// <summary>Stops the solve in progress.</summary>
    public CancellationToken Stopping => _stop.Token;

    /// <summary>Completes when all checkpoints so far have been dealt with.</summary>
    public Task Committed { get; private set; } = Task.CompletedTask;

    public bool IsOverrunning => Volatile.Read(ref _packBegan) is not 0 and var began && Stopwatch.GetElapsedTime(began) > Overrun;

    private bool IsSolving => _runBegan != 0;

    public bool TryBeginRun(out long run)
    {
        lock (_lock)
        {
            run = _held.First + _results.Count;
            if (run >= _held.End) return false;
            _runBegan = Stopwatch.GetTimestamp();
            if (_packBegan == 0) _packBegan = _runBegan;
            return true;
        }
    }

    public void EndRun(RunOutcome outcome)
    {
        lock (_lock)
        {
            if (_held.IsEmpty) return;
            _solvingSeconds += Stopwatch.GetElapsedTime(_runBegan).TotalSeconds;
            _runBegan = 0;
            _results.Add(outcome);
            _numbers += SolutionColumns.CountNumbers(outcome.Answer) + (NumbersPerTraceEntry * (outcome.Trace?.Entries.Count ?? 0));

            long left = _held.Count - _results.Count;
            if (left == 0 || lease.IsSuspect) Checkpoint(keep: left);
            else if (_numbers > MostNumbers) Checkpoint(keep: 0);
        }
    }

    /// <summary>Commits the finished runs and returns those that have not started.</summary>
    public void KeepOnlyCurrentRun()
    {
        lock (_lock)
        {
            int current = IsSolving ? 1 : 0;
            if (_held.Count > current) Checkpoint(keep: current);
        }
    }

    /// <summary>Stops the solve in progress, whose result is then <c>cancelled</c>, and starts no other.</summary>
    public void Cancel()
    {
        KeepOnlyCurrentRun();
        _stop.Cancel();
    }

    /// <summary>Commits the finished runs and returns all others, without waiting for the solve in progress to notice.</summary>
    public void HandBack()
    {
        lock (_lock)
        {
            if (!_held.IsEmpty) Checkpoint(keep: 0);
        }

        _stop.Cancel();
    }

    /// <summary>Drops everything, and says whether there was anything.</summary>
    public bool Abandon()
    {
        bool hadRuns;
        lock (_lock) (hadRuns, _held, _results) = (!_held.IsEmpty, default, []);
        _stop.Cancel();
        return hadRuns;
    }

    private void Checkpoint(long keep)
    {
        double? runSeconds = _results.Count > 0 ? _solvingSeconds / _results.Count : null;
        if (IsSolving && IsOverrunning) runSeconds = Math.Max(runSeconds ?? 0, Stopwatch.GetElapsedTime(_runBegan).TotalSeconds);

        var checkpoint = new Checkpoint(lease, _held, _results, keep, runSeconds, Interrupted: IsSolving && keep == 0);
        (_held, _results, _numbers, _solvingSeconds) = (checkpoint.Kept, [], 0, 0);
        Committed = commit(this, checkpoint);
    }
}
