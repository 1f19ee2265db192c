using BatchSolver.Methods.Simplex;

namespace BatchSolver.Methods.Automatic;

/// <summary>
/// Tells when a simplex solve would be better off starting again from a <see cref="GradientStart"/>. It weighs counted
/// work and not time, so the choice is the same on every machine. Its unit is the work of one gradient step.
/// </summary>
internal sealed class PivotWatch(Tableau tableau, SolveContext context, bool isPrimal)
{
    /// <summary>Most problems are solved within this, which takes about half as long as the new start does.</summary>
    private const double Patience = 600;

    /// <summary>Small problems mostly end within this much counted work, whatever their pivots cost.</summary>
    private const double LeastWork = 15e6;

    /// <summary>
    /// What one pivot for each candidate must cost, at the recent rate. Hard problems need several for each.
    /// </summary>
    private const double WorthAnEstimate = 200;

    /// <summary>The recent rate is measured over at least this much.</summary>
    private const double Stretch = 150;

    /// <summary>The estimate must show promise within this, or within what the pivots have cost if that is more.</summary>
    private const double FirstTrial = 3000, TrialGrowth = 1.5;

    private readonly double _unit = GradientStart.StepWork(tableau.Form);
    private long _lastWork = context.Work, _lastIteration = context.Iterations;
    private double _pivoting, _nextTrial = Patience;
    private GradientStart? _start;

    public GradientStart? Estimate { get; private set; }

    /// <summary>
    /// Call after a refactoring. An estimate that comes slowly leaves the solve to go on as it was, and gets a longer
    /// trial once the pivots have cost more than it has.
    /// </summary>
    public bool HasFoundBetterStart()
    {
        if (Estimate is not null) return true;
        double recent = (context.Work - _lastWork) / _unit;
        if (recent < Stretch) return false;

        double pivotCost = recent / Math.Max(1, context.Iterations - _lastIteration);
        _pivoting += recent;
        if (_pivoting >= _nextTrial && _pivoting * _unit >= LeastWork && pivotCost * Candidates() >= WorthAnEstimate)
        {
            _start ??= new GradientStart(tableau.Form);
            if (_start.TryReach(Math.Max(FirstTrial, _pivoting), context)) Estimate = _start;
            _nextTrial = TrialGrowth * _start.Effort;
        }

        (_lastWork, _lastIteration) = (context.Work, context.Iterations);
        return Estimate is not null;
    }

    /// <summary>
    /// The variables that the method could choose next. No more than one for each row can enter the basis.
    /// </summary>
    private int Candidates()
    {
        Tolerances tolerances = Tolerances.Usual;
        if (!isPrimal) return tableau.Basics.Count(basic => basic.Violation > tolerances.Primal);
        int improving = Enumerable.Range(0, tableau.Form.Variables)
            .Count(j => tableau.Freedoms[j].Gain(tableau.ReducedCosts[j]) > tolerances.Dual);
        return Math.Min(improving, tableau.Form.Rows);
    }
}
