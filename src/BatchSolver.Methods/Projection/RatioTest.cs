using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>The constraint that ends a step.</summary>
/// <param name="Constraint">Its number, or −1 where nothing blocks.</param>
/// <param name="Side">+1 for its upper bound, −1 for its lower.</param>
/// <param name="Length">λ, the multiple of r that reaches it; 0 where it is tight already.</param>
internal readonly record struct Blocker(int Constraint, int Side, double Length)
{
    public static Blocker None => new(-1, 0, double.PositiveInfinity);

    public bool Exists => Constraint >= 0;
}

/// <summary>
/// Finds where a step along r ends. The objective's slope starts at ‖r‖² and drops by penalty·|a·r| at each wall, and
/// the step ends where none is left: at the first wall, if penalties are infinite. Of the walls at about that length it
/// takes the one hit most squarely, as Harris does.
/// </summary>
internal sealed class RatioTest
{
    // Rounding must not make a level stretch look like a rise. To stop at a wall too early costs one more update at
    // most.
    private const double SpentShare = 1 - 1e-5;

    // Only walls within a horizon are looked at. It starts at this multiple of the last steps' distance, and grows
    // until it is enough.
    private const double HorizonMargin = 2, WallMargin = 4, HorizonGrowth = 8, HorizonDecay = 0.25;
    private const int MostHorizons = 3;

    private readonly Projector _projector;
    private readonly Polytope _polytope;
    private readonly SolveContext _context;
    private readonly Block<int> _near, _crossed;
    private readonly Breakpoints? _breakpoints;
    private int _crossedCount;
    private double _distance = double.PositiveInfinity;

    public RatioTest(Projector projector, SolveContext context)
    {
        _projector = projector;
        _polytope = projector.Polytope;
        _context = context;
        _near = _polytope.Workspace.Take<int>(_polytope.Size);
        if (_polytope.Penalties is not { } penalties) return;

        _breakpoints = new Breakpoints(_polytope.WallCount, _polytope.Workspace);
        _crossed = _polytope.Workspace.Take<int>(_polytope.WallCount);
        Shifts = new WallShifts(_polytope, penalties);
    }

    public WallShifts? Shifts { get; }

    /// <summary>The constraints that the last step found goes through, each as often as it passes a wall.</summary>
    public ReadOnlySpan<int> Crossed => _crossedCount == 0 ? [] : _crossed.Span[.._crossedCount];

    /// <summary>What the crossed walls take from the step's gain of λ‖r‖².</summary>
    public double Loss { get; private set; }

    /// <summary>Where the objective stops rising along r.</summary>
    public Blocker Find()
    {
        (_crossedCount, Loss) = (0, 0);
        Blocker blocker;
        if (_polytope.Penalties is { AreFinite: true } penalties)
        {
            blocker = LongStep(penalties);
            if (blocker.Length == 0 && penalties.HasSoftWalls && TryShiftTies()) blocker = LongStep(penalties);
        }
        else
        {
            blocker = FirstWall(_polytope.Values);
        }

        if (blocker.Exists) _distance = Math.Max(blocker.Length * _projector.Norm, double.IsFinite(_distance) ? HorizonDecay * _distance : 0);
        return blocker;
    }

    /// <summary>The first wall on the way along r from a point with these values, whatever its penalty.</summary>
    public Blocker FirstWall(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<double> rates = _projector.Rates, lower = _polytope.Lower, upper = _polytope.Upper;

        // Dense rows often come in order, each a little nearer than the last. A horizon spares looking at them all.
        double horizon = _projector is EdgeProjector ? Horizon(WallMargin) : Blocking.Far;
        (double longest, int count) = Reach(values, default, horizon);
        if (longest == horizon && horizon < Blocking.Far) (longest, count) = Reach(values, default, Blocking.Far);

        Blocker blocker = Blocker.None;
        double fastest = 0;
        foreach (int k in _near.Span[..count])
        {
            double speed = Math.Abs(rates[k]), slack = rates[k] > 0 ? upper[k] - values[k] : values[k] - lower[k];
            if (speed <= fastest || slack / speed > longest) continue;
            fastest = speed;
            blocker = new Blocker(k, rates[k] > 0 ? 1 : -1, slack <= Tolerance.Slack ? 0 : slack / speed);
        }

        return blocker;
    }

    private (double Longest, int Count) Reach(ReadOnlySpan<double> values, in Blocking.Stops stops, double horizon)
    {
        _context.CountWork(values.Length);
        double noise = _projector.NoiseRate;
        return Blocking.LongestStep(
            values, _projector.Rates, _polytope.Lower, _polytope.Upper, noise, Tolerance.Slack, _near.Span, stops, horizon);
    }

    private double Horizon(double margin) =>
        _distance > 0 ? Math.Min(margin * _distance / _projector.Norm, Blocking.Far) : Blocking.Far;

    private Blocker LongStep(Penalties penalties)
    {
        Breakpoints breakpoints = _breakpoints!;
        double slope = SpentShare * _projector.Norm * _projector.Norm;
        double horizon = Horizon(HorizonMargin);
        for (int tries = 1; ; tries++)
        {
            (double longest, int count) = Reach(
                _polytope.Values, new Blocking.Stops(penalties.Below, penalties.Above, slope), horizon);
            longest = ListBreakpoints(penalties, _near.Span[..count], longest, slope);
            if (breakpoints.TotalDrop >= slope && !breakpoints.Items.IsEmpty)
                return EndAt(breakpoints.LengthThatSpends(slope), longest);
            if (horizon >= Blocking.Far) return Blocker.None;
            horizon = tries < MostHorizons ? Math.Min(HorizonGrowth * horizon, Blocking.Far) : Blocking.Far;
        }
    }

    /// <summary>
    /// Lists the walls up to a length, and returns that length, shortened by any further wall that would stop the step.
    /// </summary>
    private double ListBreakpoints(Penalties penalties, ReadOnlySpan<int> near, double longest, double slope)
    {
        Breakpoints breakpoints = _breakpoints!;
        ReadOnlySpan<double> rates = _projector.Rates, values = _polytope.Values;
        breakpoints.Clear();
        foreach (int k in near)
        {
            int side = rates[k] > 0 ? 1 : -1;
            double speed = Math.Abs(rates[k]), length = double.MaxNative(_polytope.Slack(k, side), 0) / speed;
            double drop = speed * (side > 0 ? penalties.Above[k] : penalties.Below[k]);
            for (int wall = penalties.WallAt(k, side); length <= longest;)
            {
                breakpoints.Add(length, drop, k);
                if (drop >= slope)
                {
                    longest = double.MinNative(longest, length + (Tolerance.Slack / speed));
                    break;
                }

                wall += side;
                length = double.MaxNative(length, side * (penalties.Position(k, wall) - values[k]) / speed);
                if (length <= longest) drop = speed * penalties.Penalty(k, wall, side);
            }
        }

        _context.CountWork(8L * near.Length);
        return longest;
    }

    /// <summary>Chooses among the walls at about a length, and notes those that lie clearly before it.</summary>
    private Blocker EndAt(double length, double longest)
    {
        ReadOnlySpan<double> rates = _projector.Rates;
        Breakpoint chosen = default;
        double fastest = 0;
        (_crossedCount, Loss) = (0, 0);
        foreach (ref readonly Breakpoint wall in _breakpoints!.Items)
        {
            double speed = Math.Abs(rates[wall.Constraint]), ahead = (wall.Length - length) * speed;
            if (ahead < -Tolerance.Slack)
            {
                _crossed[_crossedCount++] = wall.Constraint;
                Loss += wall.Drop * (length - wall.Length);
            }
            else if (ahead <= Tolerance.Slack && speed > fastest && wall.Length <= Math.Max(longest, length))
            {
                (chosen, fastest) = (wall, speed);
            }
        }

        bool isTight = chosen.Length * fastest <= Tolerance.Slack;
        if (isTight) (_crossedCount, Loss) = (0, 0);
        return new Blocker(chosen.Constraint, rates[chosen.Constraint] > 0 ? 1 : -1, isTight ? 0 : chosen.Length);
    }

    private bool TryShiftTies()
    {
        ReadOnlySpan<double> rates = _projector.Rates;
        bool hasShifted = false;
        foreach (ref readonly Breakpoint wall in _breakpoints!.Items)
        {
            int k = wall.Constraint, side = rates[k] > 0 ? 1 : -1;
            if (_polytope.Slack(k, side) <= Tolerance.Slack) hasShifted |= Shifts!.TryShift(k, side);
        }

        return hasShifted;
    }
}
