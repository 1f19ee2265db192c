namespace BatchSolver.Methods.Simplex;

/// <summary>The changes of bounds by which the primal method stays feasible and gets away from degenerate vertices.</summary>
internal sealed class BoundShifts(Tableau tableau)
{
    /// <summary>In units of the tolerance: enough to break ties, yet small enough to leave little to clean up.</summary>
    private const double Perturbation = 10;

    /// <summary>In units of the tolerance: a smaller violation in the second phase is drift, and its bound gives way.</summary>
    private const double Drift = 1000;

    /// <summary>Bounds give way in proportion to values beyond a hundred, so that the change is not lost in their rounding.</summary>
    private const double RelativeRoom = 0.01;

    /// <summary>Violations that add up to more come from a basis that is nearly singular, and is worth nothing.</summary>
    private const double NearlyFeasible = 1e4;

    /// <summary>Moves the bounds on which basic variables sit away from them. Fixed ones are left to leave the basis for good.</summary>
    public void Perturb(double tolerance)
    {
        for (int i = 0; i < tableau.Basics.Length; i++)
        {
            ref BasicVariable basic = ref tableau.Basics[i];
            if (basic.Lower < basic.Upper && Math.Abs(basic.Violation) <= tolerance) Widen(i, Perturbation * tolerance);
        }
    }

    public void AbsorbDrift(double tolerance)
    {
        for (int i = 0; i < tableau.Basics.Length; i++)
        {
            double violation = tableau.Basics[i].Violation;
            if (violation > tolerance && violation < Drift * tolerance) Widen(i, tolerance);
        }
    }

    /// <summary>
    /// Makes a basis near the optimum feasible, as the first phase would lead away from there. The dual method then
    /// takes the bounds back in a few pivots.
    /// </summary>
    public void AbsorbSmallViolations(double tolerance)
    {
        tableau.ComputeValues();
        if (!(tableau.Basics.Sum(basic => Math.Max(0, basic.Violation)) <= NearlyFeasible)) return;
        for (int i = 0; i < tableau.Basics.Length; i++)
        {
            if (tableau.Basics[i].Violation > tolerance) Widen(i, Perturbation * tolerance);
        }
    }

    /// <summary>Moves a basic variable's nearer bound past its value by about the given room, and returns that bound.</summary>
    public double Widen(int position, double room)
    {
        ref BasicVariable basic = ref tableau.Basics[position];
        int variable = tableau.Basis[position];
        room *= tableau.Jitter.Next() * (1 + (RelativeRoom * Math.Abs(basic.Value)));
        return basic.Value - basic.Lower < basic.Upper - basic.Value
            ? tableau.Lower[variable] = basic.Lower = basic.Value - room
            : tableau.Upper[variable] = basic.Upper = basic.Value + room;
    }
}
