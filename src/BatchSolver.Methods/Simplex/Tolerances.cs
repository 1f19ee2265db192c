namespace BatchSolver.Methods.Simplex;

/// <summary>What counts as zero in one attempt at a problem, in the units of <see cref="StandardForm"/>.</summary>
/// <param name="Primal">How far a value may lie outside its bounds. The ratio test spends this slack on larger pivots.</param>
/// <param name="Dual">How far a reduced cost may have the wrong sign, with the same use.</param>
/// <param name="Pivot">Smaller entries of the tableau neither block a step nor become pivots.</param>
internal readonly record struct Tolerances(double Primal, double Dual, double Pivot)
{
    /// <summary>Residuals below this are rounding, and an optimum with no larger ones needs no second look.</summary>
    public const double Clean = 1e-12;

    /// <summary>A pivot below this is taken only from fresh factors, where it is less likely to be noise.</summary>
    public const double DoubtfulPivot = 1e-6;

    /// <summary>A pivot whose row and column disagree by this share is noise. The factors' own check is finer, but costs solves.</summary>
    public const double PivotMismatch = 0.5;

    /// <summary>A tenth of the verifier's tolerance, which is enough unless scaling has hidden something.</summary>
    public static Tolerances Usual => new(1e-7, 1e-7, 1e-9);

    public static Tolerances Tight => new(1e-9, 1e-9, 1e-11);

    /// <summary>As far as double precision lets a well-conditioned basis go.</summary>
    public static Tolerances Tightest => new(1e-12, 1e-12, 1e-13);

    /// <summary>The same, with room for a violation.</summary>
    public Tolerances Excusing(double violation) => this with { Primal = Math.Max(Primal, 4 * violation) };
}
