using System.Runtime.CompilerServices;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// Makes constraints elastic. A constraint's breakpoints and hard bounds are <i>walls</i>, which cut its values into
/// <i>cells</i>. The objective is linear within each cell, and the polytope's bounds are those of the cells that the
/// point is in. A wall's penalty is how much less the objective rises behind it.
/// </summary>
/// <remarks>
/// With q breakpoints, wall 0 is the lower bound and wall q + 1 the upper. Cell i lies between walls i and i + 1, so
/// the cells −1 and q + 1 are violations. While there is one, a unit of violation costs 1 and the objective has a small
/// weight.
/// </remarks>
internal sealed class Penalties
{
    private readonly Polytope _polytope;
    private readonly PiecewiseCosts? _soft;
    private readonly Block<int> _cell;
    private readonly Block _below, _above;

    // For each constraint, its scaled value per unit of its own, and its scaled slope per unit of its own.
    private readonly Block _valueScales, _slopeScales;
    private readonly int _count;
    private double _rowExit = double.PositiveInfinity;

    public Penalties(Polytope polytope, PiecewiseCosts? soft)
    {
        _polytope = polytope;
        _soft = soft;
        _count = polytope.Variables + polytope.Rows;
        _cell = polytope.Workspace.TakeZeros<int>(_count);
        _below = polytope.Workspace.Take(polytope.Size);
        _above = polytope.Workspace.Take(polytope.Size);
        if (soft is null) return;

        _valueScales = polytope.Workspace.Take(_count);
        _slopeScales = polytope.Workspace.Take(_count);
        for (int j = 0; j < polytope.Variables; j++) _valueScales[j] = polytope.ScaleOf(j);
        polytope.Metric.Rows.CopyTo(_valueScales.Span[polytope.Variables..]);
        _valueScales.Span.CopyTo(_slopeScales.Span);
        Vectors.Invert(_slopeScales.Span);
        Vectors.Scale(_slopeScales.Span, polytope.CostScale);
    }

    /// <summary>The penalty of each constraint's present lower wall.</summary>
    public ReadOnlySpan<double> Below => _below.Span;

    /// <summary>The penalty of each constraint's present upper wall.</summary>
    public ReadOnlySpan<double> Above => _above.Span;

    /// <summary>How many constraints are outside their hard bounds.</summary>
    public int Violated { get; private set; }

    /// <summary>The objective's weight beside the violation.</summary>
    public double Weight { get; private set; } = 1;

    /// <summary>
    /// What the crossings since <see cref="Weigh"/> have added to g·x, so that the difference rises steadily.
    /// </summary>
    public double Jumps { get; private set; }

    public long CrossingCount { get; private set; }

    public bool HasSoftWalls => _soft is not null;

    /// <summary>Whether any wall can be crossed.</summary>
    public bool AreFinite => HasSoftWalls || Violated > 0 || double.IsFinite(_rowExit);

    public int Cell(int constraint) => _cell[constraint];

    /// <summary>Whether a constraint has such a cell within its hard bounds.</summary>
    public bool HasCell(int constraint, int cell) => (uint)cell <= (uint)Bends(constraint);

    public bool IsViolated(int constraint) => !HasCell(constraint, _cell[constraint]);

    /// <summary>The number of the wall on one side of a constraint's cell.</summary>
    public int WallAt(int constraint, int side) => _cell[constraint] + (side > 0 ? 1 : 0);

    public bool IsBreakpoint(int constraint, int wall) => wall > 0 && wall <= Bends(constraint);

    /// <summary>Where a wall stands; infinitely far where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Position(int constraint, int wall)
    {
        int bends = Bends(constraint);
        if (wall <= 0) return wall == 0 ? _polytope.HardLower[constraint] : double.NegativeInfinity;
        if (wall > bends) return wall == bends + 1 ? _polytope.HardUpper[constraint] : double.PositiveInfinity;
        return _soft!.Breakpoint(constraint, wall - 1) * _valueScales[constraint];
    }

    /// <summary>What it costs to go through a wall toward a side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Penalty(int constraint, int wall, int side)
    {
        if (IsBreakpoint(constraint, wall)) return Drop(constraint, wall);
        bool leavesBounds = (wall <= 0) == (side < 0);
        if (!leavesBounds) return 1;
        return constraint < _polytope.Variables ? double.PositiveInfinity : _rowExit;
    }

    /// <summary>The slope of a constraint's term in its present cell, in the problem's own units and sense.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OwnSlope(int constraint) =>
        _soft?.Slope(constraint, Math.Clamp(_cell[constraint], 0, Bends(constraint))) ?? 0;

    /// <summary>The multiple of a constraint's normal that is part of the gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Slope(int constraint)
    {
        double pull = _cell[constraint] < 0 ? 1 : _cell[constraint] > Bends(constraint) ? -1 : 0;
        return _soft is null ? pull : pull + (Weight * _slopeScales[constraint] * OwnSlope(constraint));
    }

    /// <summary>Starts a phase. Rows may leave their bounds only in the one that works against violation.</summary>
    public void Weigh(double weight, bool againstViolation)
    {
        Weight = weight;
        Jumps = 0;
        _rowExit = againstViolation ? 1 : double.PositiveInfinity;
        Fill(_below.Span);
        Fill(_above.Span);
        if (_soft is null && Violated == 0) return;

        for (int k = 0; k < _count; k++)
        {
            if (_cell[k] != 0 || Bends(k) > 0) SetPenalties(k);
        }

        void Fill(Span<double> penalties)
        {
            penalties[.._polytope.Variables].Fill(double.PositiveInfinity);
            penalties[_polytope.Variables..].Fill(_rowExit);
        }
    }

    /// <summary>Writes each constraint's <see cref="Slope"/>. False where all are zero.</summary>
    public bool ListSlopes(Span<double> slopes)
    {
        if (_soft is null && Violated == 0) return false;

        slopes.Clear();
        for (int k = 0; k < _count; k++)
        {
            if (_soft is not null || _cell[k] != 0) slopes[k] = Slope(k);
        }

        return true;
    }

    /// <summary>
    /// Takes a constraint to its next cell on one side, and returns the change in its <see cref="Slope"/>.
    /// </summary>
    public double Cross(int constraint, int side)
    {
        int wall = WallAt(constraint, side);
        double change = -side * (IsBreakpoint(constraint, wall) ? Drop(constraint, wall) : 1);
        double near = _polytope.Bound(constraint, side), far = Position(constraint, wall + side);
        SetCell(constraint, _cell[constraint] + side);
        SetPenalties(constraint);
        if (side > 0) _polytope.SetBounds(constraint, near, double.MaxNative(near, far));
        else _polytope.SetBounds(constraint, double.MinNative(near, far), near);
        Jumps += change * near;
        CrossingCount++;
        return change;
    }

    /// <summary>
    /// Puts a constraint in a cell, with its walls where they belong. <see cref="Weigh"/> must follow.
    /// </summary>
    public void Place(int constraint, int cell)
    {
        SetCell(constraint, cell);
        _polytope.SetBounds(constraint, Position(constraint, cell), Position(constraint, cell + 1));
    }

    /// <summary>
    /// Moves every constraint whose value has left its cell. False where none has, and otherwise <see cref="Weigh"/>
    /// must follow.
    /// </summary>
    /// <param name="excused">A violation up to this is none.</param>
    /// <param name="workingSet">Its members stay as they are.</param>
    public bool Relocate(double excused, WorkingSet? workingSet)
    {
        ReadOnlySpan<double> values = _polytope.Values, lower = _polytope.Lower, upper = _polytope.Upper;
        bool hasMoved = false;
        for (int k = 0; k < _count; k++)
        {
            bool isInside = values[k] >= lower[k] - Tolerance.Slack && values[k] <= upper[k] + Tolerance.Slack;
            if (isInside && (Violated == 0 || !IsViolated(k))) continue;

            int cell = CellOf(k, values[k], excused);
            if (cell == _cell[k] || workingSet?.Contains(k) == true) continue;
            Place(k, cell);
            hasMoved = true;
        }

        return hasMoved;
    }

    /// <summary>Finds every constraint's cell, while W is empty.</summary>
    public void Locate()
    {
        if (_soft is null)
        {
            Relocate(Tolerance.Slack, workingSet: null);
            return;
        }

        ReadOnlySpan<double> values = _polytope.Values;
        for (int k = 0; k < _count; k++) Place(k, CellOf(k, values[k], Tolerance.Slack));
    }

    /// <summary>The piecewise linear part of the problem's own objective.</summary>
    public double OwnObjective()
    {
        double sum = 0;
        ReadOnlySpan<double> values = _polytope.Values;
        for (int k = 0; _soft is not null && k < _count; k++) sum += _soft.ValueAt(k, values[k] / _valueScales[k]);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bends(int constraint) => _soft?.Bends(constraint) ?? 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Drop(int constraint, int wall) =>
        Weight * _slopeScales[constraint] * _soft!.Fall(constraint, wall - 1);

    private int CellOf(int constraint, double value, double excused)
    {
        int bends = Bends(constraint), cell = 0;
        if (value < _polytope.HardLower[constraint] - excused) return -1;
        if (value > _polytope.HardUpper[constraint] + excused) return bends + 1;
        while (cell < bends && value > Position(constraint, cell + 1)) cell++;
        return cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetCell(int constraint, int cell)
    {
        Violated -= IsViolated(constraint) ? 1 : 0;
        _cell[constraint] = cell;
        Violated += IsViolated(constraint) ? 1 : 0;
    }

    private void SetPenalties(int constraint)
    {
        _below[constraint] = Penalty(constraint, _cell[constraint], -1);
        _above[constraint] = Penalty(constraint, _cell[constraint] + 1, 1);
    }
}
