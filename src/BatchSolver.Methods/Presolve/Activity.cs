using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.Presolve;

/// <summary>The range of a sum of bounded terms. Infinite terms are counted apart, so that any one term can be taken out again.</summary>
internal struct Activity
{
    private double _least, _greatest;
    private int _unboundedBelow, _unboundedAbove;

    /// <summary>The summed sizes of the finite terms at the low end.</summary>
    public double LowerTerms { get; private set; }

    /// <summary>The summed sizes of the finite terms at the high end.</summary>
    public double UpperTerms { get; private set; }

    public double LargestCoefficient { get; private set; }

    public readonly Interval Range =>
        new(_unboundedBelow > 0 ? double.NegativeInfinity : _least, _unboundedAbove > 0 ? double.PositiveInfinity : _greatest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double coefficient, Interval bounds)
    {
        Interval term = bounds * coefficient;
        if (Math.Abs(coefficient) > LargestCoefficient) LargestCoefficient = Math.Abs(coefficient);
        if (term.HasLower) (_least, LowerTerms) = (_least + term.Lower, LowerTerms + Math.Abs(term.Lower));
        else _unboundedBelow++;
        if (term.HasUpper) (_greatest, UpperTerms) = (_greatest + term.Upper, UpperTerms + Math.Abs(term.Upper));
        else _unboundedAbove++;
    }

    /// <summary>Whether the sum can never leave these sides, which carry the rounding of <paramref name="sideTerms"/>.</summary>
    public readonly bool StaysWithin(Interval sides, double sideTerms) =>
        Range.Lower >= sides.Lower - (PresolveTolerances.Cancellation * (LowerTerms + sideTerms))
        && Range.Upper <= sides.Upper + (PresolveTolerances.Cancellation * (UpperTerms + sideTerms));

    /// <summary>The bounds that keeping the sum within <paramref name="sides"/> implies for the variable of one term.</summary>
    public readonly Interval Implied(Interval sides, double coefficient, Interval bounds)
    {
        if (_unboundedBelow > 1 && _unboundedAbove > 1) return Interval.Free;

        Interval term = bounds * coefficient;
        double least = _unboundedBelow > (term.HasLower ? 0 : 1) ? double.NegativeInfinity : _least - (term.HasLower ? term.Lower : 0);
        double greatest = _unboundedAbove > (term.HasUpper ? 0 : 1) ? double.PositiveInfinity : _greatest - (term.HasUpper ? term.Upper : 0);

        // Taking out a term that swamped the others leaves nothing of them to rely on.
        if (term.HasLower && Math.Abs(term.Lower) > PresolveTolerances.HugeBound) least = double.NegativeInfinity;
        if (term.HasUpper && Math.Abs(term.Upper) > PresolveTolerances.HugeBound) greatest = double.PositiveInfinity;
        return (sides - new Interval(least, greatest)) / coefficient;
    }
}
