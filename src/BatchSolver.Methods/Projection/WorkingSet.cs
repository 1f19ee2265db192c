using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>W: the independent tight constraints on which the gradient is projected.</summary>
internal sealed class WorkingSet(Polytope polytope)
{
    private readonly Block<sbyte> _side = polytope.Workspace.TakeZeros<sbyte>(polytope.Size);
    private readonly Block _sign = polytope.Workspace.TakeZeros(polytope.Size);
    private readonly Block<int> _members = polytope.Workspace.Take<int>(polytope.Variables);
    private readonly Block<int> _position = polytope.Workspace.Take<int>(polytope.Size);

    public Polytope Polytope => polytope;

    public int Count { get; private set; }

    public ReadOnlySpan<int> Members => _members.Span[..Count];

    /// <summary>The sign that each member's multiplier must have; 0 for equalities and for constraints outside W.</summary>
    public ReadOnlySpan<double> Signs => _sign.Span;

    /// <summary>+1 for a member at its upper bound, −1 at its lower, and 0 outside W.</summary>
    public ReadOnlySpan<sbyte> Sides => _side.Span;

    /// <summary>Equal for equal sets, and almost surely different otherwise.</summary>
    public ulong Fingerprint { get; private set; }

    public bool Contains(int constraint) => _side[constraint] != 0;

    /// <summary>The most that a member's signed multiplier may be: the penalty of its wall.</summary>
    public double Penalty(int member) =>
        polytope.Penalties is not { } penalties ? double.PositiveInfinity : _side[member] > 0 ? penalties.Above[member] : penalties.Below[member];

    public void Add(int constraint, int side)
    {
        _side[constraint] = (sbyte)side;
        _sign[constraint] = polytope.IsEquality(constraint) ? 0 : side;
        _position[constraint] = Count;
        _members[Count++] = constraint;
        Fingerprint ^= Mix(constraint);
    }

    public void Remove(int constraint)
    {
        int last = _members[--Count];
        _members[_position[constraint]] = last;
        _position[last] = _position[constraint];
        (_side[constraint], _sign[constraint]) = (0, 0);
        Fingerprint ^= Mix(constraint);
    }

    /// <summary>Lets a member's multiplier take either sign, as its bounds have closed.</summary>
    public void MakeEquality(int constraint) => _sign[constraint] = 0;

    private static ulong Mix(int constraint)
    {
        ulong bits = (ulong)(constraint + 1) * 0x9E3779B97F4A7C15;
        return (bits ^ (bits >> 29)) * 0xBF58476D1CE4E5B9;
    }
}
