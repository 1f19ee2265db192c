namespace BatchSolver.Lp;

/// <summary>
/// Makes errors relative, and is the home of the verifier's tolerances. An error is measured against |datum| + 1, where the
/// 1 shrinks for rows and variables that are written in small units. Large terms that cancel excuse only their rounding.
/// </summary>
internal sealed class Yardstick(LinearProgram problem, double tolerance)
{
    /// <summary>What a sum computed through a factorisation may lose, relative to its terms.</summary>
    public const double Rounding = 1e-12;

    /// <summary>An error this small beside its datum needs no closer look, which spares most answers the natural sizes.</summary>
    private const double Negligible = 1e-9;

    /// <summary>Natural sizes are estimates, so they replace the 1 only where they are far below it.</summary>
    private const double Headroom = 64;

    /// <summary>Rounding excuses at most this share of the finest detail in the data: huge values must not hide a real violation.</summary>
    private const double GreatestExcuse = 1e-3;

    public double Tolerance => tolerance;

    /// <summary>How far a ray may lean on what blocks it. A ray is followed for ever, so this is stricter than for a point.</summary>
    public double RayTolerance => tolerance * 1e-3;

    public NaturalSizes Sizes => field ??= new NaturalSizes(problem);

    /// <summary>The relative error of a value against its bound; the terms are the summed sizes of what it was added up from.</summary>
    public double OfValue(double error, double bound, double terms, Place place) =>
        IsNegligible(error, bound) ? error / Math.Abs(bound) : Relative(error, bound, terms, Sizes.Value(place), Sizes.FinestValue);

    /// <summary>The relative error of a dual or a reduced cost.</summary>
    public double OfMultiplier(double error, double cost, double terms, Place place) =>
        IsNegligible(error, cost) ? error / Math.Abs(cost) : Relative(error, cost, terms, Sizes.Multiplier(place), Sizes.FinestMultiplier);

    /// <summary>The relative error of the objective. It is the figure that people read, so nothing excuses an error in it.</summary>
    public double OfObjective(double error, double objective) =>
        error == 0 ? 0 : error / (Math.Abs(objective) + (IsNegligible(error, objective) ? 0 : Unit(Sizes.Objective)));

    private static double Unit(double natural) => Math.Min(1, Headroom * natural);

    private bool IsNegligible(double error, double datum) => error < Math.Min(Negligible, tolerance) * Math.Abs(datum);

    private double Relative(double error, double datum, double terms, double natural, double finest)
    {
        double size = Math.Abs(datum) + Unit(natural);
        double excused = Math.Min(Rounding * Math.Max(terms, natural), GreatestExcuse * (size + (finest * natural)));
        return error / (size + (excused / tolerance));
    }
}
