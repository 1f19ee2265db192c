namespace BatchSolver.Lp;

/// <summary>The direction in which the objective is optimised.</summary>
public enum ObjectiveSense
{
    /// <summary>Smaller is better.</summary>
    Minimize,

    /// <summary>Larger is better.</summary>
    Maximize,
}
