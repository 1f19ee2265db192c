namespace BatchSolver.Methods.Presolve;

/// <summary>Which of two bounds a reduction replaced by a tighter one, and so which multipliers belong to its source.</summary>
internal readonly record struct Tightening(bool Lower, bool Upper)
{
    public static Tightening Of(Interval before, Interval by) => new(by.Lower > before.Lower, by.Upper < before.Upper);

    public bool Owns(double multiplier) => multiplier > 0 ? Lower : multiplier < 0 && Upper;
}

/// <summary>A row with one entry became bounds of its variable.</summary>
internal sealed class SingletonRow(int row, Term entry, Tightening tightened) : Step
{
    public override void RestoreDuals(Span<double> duals, Span<double> reducedCosts, bool isRay)
    {
        if (!tightened.Owns(reducedCosts[entry.Index])) return;
        duals[row] = reducedCosts[entry.Index] / entry.Value;
        reducedCosts[entry.Index] = 0;
    }
}

/// <summary>A row that is <c>ratio</c> times another gave that one its sides.</summary>
internal sealed class DuplicateRow(int kept, int removed, double ratio, Tightening tightened) : Step
{
    public override void RestoreDuals(Span<double> duals, Span<double> reducedCosts, bool isRay)
    {
        if (!tightened.Owns(duals[kept])) return;
        duals[removed] = duals[kept] / ratio;
        duals[kept] = 0;
    }
}

/// <summary>A row could be met only with every term at its greatest (direction 1) or its least (−1).</summary>
internal sealed class ForcingRow(int row, double direction, Term[] entries) : Step
{
    /// <summary>The smallest dual that makes every variable want to stay where it was forced.</summary>
    public override void RestoreDuals(Span<double> duals, Span<double> reducedCosts, bool isRay)
    {
        double size = 0;
        foreach ((int column, double value) in entries) size = Math.Max(size, direction * reducedCosts[column] / value);
        if (size == 0) return;

        double dual = duals[row] = direction * size;
        foreach ((int column, double value) in entries) reducedCosts[column] = PresolveTolerances.Add(reducedCosts[column], -dual * value);
    }
}

/// <summary>Multiples of an equality were added to other rows.</summary>
internal sealed class AddedEquality(int row, Term[] multiples) : Step
{
    public override void RestoreDuals(Span<double> duals, Span<double> reducedCosts, bool isRay) =>
        duals[row] = Dot(multiples, duals, duals[row]).Sum;
}

/// <summary>A row went because one of its variables can always meet it, at no cost and to no other row's harm.</summary>
internal sealed class LooseRow(Term pivot, Interval sides, Term[] others) : Step
{
    public override void RestoreValues(Span<double> values, bool isRay)
    {
        Interval allowed = ((isRay ? sides.Recession : sides) - Interval.Point(Dot(others, values).Sum)) / pivot.Value;
        values[pivot.Index] = allowed.Clamp(values[pivot.Index]);
    }
}
