using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// Breaks ties between breakpoints. Real data puts thousands of them at one point, where they would be crossed one at a
/// time in steps of no length. Moved apart by a hair, they are crossed together.
/// </summary>
internal sealed class WallShifts(Polytope polytope, Penalties penalties)
{
    // Far enough above the tolerance on slacks to keep thousands of walls apart. Each later round has shifts this much
    // smaller.
    private const double FirstSize = 1e-5, Shrinkage = 1e-2;

    private double _size = FirstSize;
    private uint _draws;

    public bool AreInPlace { get; private set; }

    /// <summary>Moves away the wall that a constraint stands at, if that is a breakpoint.</summary>
    public bool TryShift(int constraint, int side)
    {
        if (_size < 10 * Tolerance.Slack || !penalties.IsBreakpoint(constraint, penalties.WallAt(constraint, side)))
            return false;

        double value = polytope.Values[constraint];
        double share = 0.5 + GoldenSequence.At(++_draws);
        double wall = value + (side * share * (_size + (Tolerance.Unnoticed * Math.Abs(value))));
        if (side > 0) polytope.Upper[constraint] = wall;
        else polytope.Lower[constraint] = wall;
        AreInPlace = true;
        return true;
    }

    public void TakeBack()
    {
        for (int k = 0; k < polytope.Variables + polytope.Rows; k++) penalties.Place(k, penalties.Cell(k));
        _size *= Shrinkage;
        AreInPlace = false;
    }
}
