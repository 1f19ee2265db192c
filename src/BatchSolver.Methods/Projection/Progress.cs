using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>What the recent iterations of a phase have gained. Gains are summed, since differences of objectives would cancel.</summary>
internal sealed class Progress(Polytope polytope)
{
    private readonly Block _gainedBefore = polytope.Workspace.Take(polytope.Variables + 1);
    private readonly long _patience = 2000 + (30L * polytope.Size);
    private double _startHeight, _gainedAtLastRise;
    private long _turnsSinceRise;
    private int _next;

    public long Iterations { get; private set; }

    public double Gained { get; private set; }

    /// <summary>Counts a turn of the main loop, be it a step or an update, and tells whether too many have gained nothing.</summary>
    public bool HasStalled() => ++_turnsSinceRise > _patience;

    public void Restart(ReadOnlySpan<double> gradient)
    {
        _startHeight = Vectors.Dot(polytope.Point, gradient);
        (Iterations, Gained, _gainedAtLastRise, _turnsSinceRise, _next) = (0, 0, 0, 0, 0);
    }

    public void Add(double gain)
    {
        _gainedBefore[_next] = Gained;
        _next = _next == polytope.Variables ? 0 : _next + 1;
        Gained += gain;
        Iterations++;
        if (Gained - _gainedAtLastRise > Tolerance.Gain * Math.Abs(_startHeight + Gained)) (_gainedAtLastRise, _turnsSinceRise) = (Gained, 0);
    }

    /// <summary>The gain of the last iterations: at least one, and at most one more than there are variables.</summary>
    public double OfLast(int iterations)
    {
        int first = _next - iterations;
        return iterations >= Iterations ? Gained : Gained - _gainedBefore[first >= 0 ? first : first + polytope.Variables + 1];
    }
}
