namespace BatchSolver.Methods.Projection;

/// <summary>What sets the methods apart before a step: which constraints leave the working set.</summary>
internal abstract class DirectionRule
{
    /// <summary>A multiplier or an ‖r‖ no larger than this is zero.</summary>
    public double Zero { get; set; } = Tolerance.Optimality;

    /// <summary>Whether a direction that a tight constraint blocks is still being found, and so is no iteration.</summary>
    public abstract bool KeepsDirectionFeasible { get; }

    /// <summary>Whether the rule has come back to a working set without moving, and has no way out.</summary>
    public virtual bool IsStuck => false;

    /// <summary>Changes the working set until r is the rule's direction, or until the solve is interrupted.</summary>
    public abstract void FindDirection();

    /// <summary>The point has moved, or the objective has changed.</summary>
    public abstract void Moved();
}
