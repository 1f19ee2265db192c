namespace BatchSolver.Methods.Projection;

/// <summary>The projection methods' tolerances. They apply to the scaled problem: unit normals, and costs of about 1.</summary>
internal static class Tolerance
{
    /// <summary>A slack this small is zero, and a step may break a bound by this much. Three digits inside the verifier's.</summary>
    public const double Slack = 1e-9;

    /// <summary>A violation that no check would notice, even after a badly scaled problem's factors have magnified it.</summary>
    public const double Unnoticed = 1e-12;

    /// <summary>Violation at which an answer is not worth polishing further, and a feasibility phase has succeeded.</summary>
    public const double Violation = 2e-8;

    /// <summary>A multiplier or an ‖r‖ this small is zero, unless the answer then fails its check.</summary>
    public const double Optimality = 1e-9;

    /// <summary>How far the largest cost may stand above 1 before its rounding would swamp <see cref="Optimality"/>.</summary>
    public const double LargestCost = 1e4;

    /// <summary>The last resort for <see cref="Optimality"/>: just above the rounding of costs of about 1.</summary>
    public const double TightestOptimality = 1e-13;

    /// <summary>Relative to the largest multiplier, the rounding in r = c − Nᵀδ, which no tolerance should undercut.</summary>
    public const double Rounding = 1e-16;

    /// <summary>Relative to ‖r‖, the rate at which a tight constraint is plainly violated and joins the cone projection.</summary>
    public const double Violating = 1e-7;

    /// <summary>Relative to ‖r‖, a rate that is rounding noise and blocks nothing.</summary>
    public const double NoiseRate = 1e-12;

    /// <summary>A normal this close to the span of the working set depends on it.</summary>
    public const double Dependent = 1e-10;

    /// <summary>Updates leave errors in proportion to the largest ‖r‖ they saw, so a fall by this factor calls for refinement.</summary>
    public const double Cancellation = 1e-4;

    /// <summary>Relative to ‖r‖, how fast r may leave a working constraint before the factors count as worn.</summary>
    public const double Drift = 1e-11;

    /// <summary>Relative to the objective, a gain that is rounding noise.</summary>
    public const double Gain = 1e-12;
}
