using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using BatchSolver.Lp;

namespace BatchSolver.Methods;

/// <summary>Collects a solve's iterations in bounded memory, allocating nothing while the solve runs.</summary>
internal sealed class TraceRecorder
{
    private static readonly double SecondsPerTick = 1.0 / Stopwatch.Frequency;

    [ThreadStatic]
    private static TraceEntry[]? _idleEntries;

    private readonly TraceLevel _level;
    private readonly Action<TraceEntry>? _observer;
    private readonly TraceEntry[] _entries;
    private readonly PathPoint[]? _path;
    private PartTicks _ticks;
    private long _lapStart, _added, _released, _work, _feasibilityIterations, _iterationsPerEntry;
    private int _count, _pathLength;

    private TraceRecorder(SolveOptions options, bool wantsPath)
    {
        _level = options.Trace;
        _observer = options.Observer;
        _iterationsPerEntry = _level == TraceLevel.Full ? 1 : long.MaxValue;
        (_entries, _idleEntries) = (_idleEntries ?? new TraceEntry[Trace.MaxEntries + 1], null);
        _path = wantsPath ? ArrayPool<PathPoint>.Shared.Rent(Trace.MaxEntries) : null;
        RestartLap();
    }

    public bool WantsPath => _path is not null;

    public static TraceRecorder? For(SolveOptions options, LinearProgram problem) =>
        options.Trace == TraceLevel.Off && options.Observer is null
            ? null
            : new TraceRecorder(options, options.Trace == TraceLevel.Full && problem.ColumnCount == 2);

    public void RestartLap() => _lapStart = Stopwatch.GetTimestamp();

    public void Lap(IterationPart part)
    {
        long now = Stopwatch.GetTimestamp();
        _ticks[(int)part] += now - _lapStart;
        _lapStart = now;
    }

    /// <summary>Ends an iteration. The last three arguments are the solve's running totals.</summary>
    public void Record(long iteration, in IterationState state, long added, long released, long work)
    {
        if (state.Phase == Phase.Feasibility) _feasibilityIterations++;
        if (_count == Trace.MaxEntries && _entries[_count - 1].Count >= _iterationsPerEntry) MergeNeighbours();

        // The entry is made in its place, or in the spare one after the last: copying it would cost as much as filling it in.
        ref TraceEntry entry = ref _entries[_count];
        TakeCosts(out entry, iteration, 1, state, added, released, work);
        if (_count > 0 && _entries[_count - 1].Count < _iterationsPerEntry) _entries[_count - 1] = _entries[_count - 1].FollowedBy(entry);
        else _count++;

        if (_observer is null) return;
        _observer(entry);
        RestartLap();
    }

    public void RecordPoint(PathPoint point)
    {
        if (_path is null) return;
        if (_pathLength == Trace.MaxEntries)
        {
            _pathLength /= 2;
            for (int k = 1; k < _pathLength; k++) _path[k] = _path[2 * k];
        }

        _path[_pathLength++] = point;
    }

    public Trace? Finish(long added, long released, long work)
    {
        TraceEntry last = _count > 0 ? _entries[_count - 1] : default;
        TakeCosts(out TraceEntry closing, last.Iteration, 0, last.State, added, released, work);
        if (_count > 0) _entries[_count - 1] = last.FollowedBy(closing);

        TraceEntry totals = _count > 0 ? TraceEntry.Sum(_entries.AsSpan(0, _count)) : closing;
        Trace? trace = _level == TraceLevel.Off
            ? null
            : new Trace(totals, _feasibilityIterations, _level == TraceLevel.Full ? _entries[.._count] : [], _path?[.._pathLength] ?? []);
        _idleEntries = _entries;
        if (_path is not null) ArrayPool<PathPoint>.Shared.Return(_path);
        return trace;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeCosts(out TraceEntry entry, long iteration, int count, in IterationState state, long added, long released, long work)
    {
        entry = new TraceEntry
        {
            Iteration = iteration,
            Count = count,
            State = state,
            PlaneSteps = state.Kind == StepKind.Plane ? count : 0,
            Added = added - _added,
            Released = released - _released,
            Work = work - _work,
            ProjectionSeconds = _ticks[(int)IterationPart.Projection] * SecondsPerTick,
            RatioTestSeconds = _ticks[(int)IterationPart.RatioTest] * SecondsPerTick,
            PlaneStepSeconds = _ticks[(int)IterationPart.PlaneStep] * SecondsPerTick,
            RefactorizationSeconds = _ticks[(int)IterationPart.Refactorization] * SecondsPerTick,
        };
        (_added, _released, _work, _ticks) = (added, released, work, default);
    }

    private void MergeNeighbours()
    {
        _count /= 2;
        _iterationsPerEntry *= 2;
        for (int k = 0; k < _count; k++) _entries[k] = _entries[2 * k].FollowedBy(_entries[(2 * k) + 1]);
    }

    [InlineArray(4)]
    private struct PartTicks
    {
        private long _first;
    }
}
