namespace BatchSolver.Methods.Presolve;

/// <summary>A variable was given its value.</summary>
internal sealed class FixedColumn(int column, double value, double cost, Term[] entries) : Step
{
    public override void RestoreValues(Span<double> values, bool isRay) => values[column] = isRay ? 0 : value;

    public override void RestoreDuals(Span<double> duals, Span<double> reducedCosts, bool isRay) =>
        reducedCosts[column] = -Dot(entries, duals, isRay ? 0 : -cost).Sum;
}

/// <summary>A column with one entry became its row's slack; <c>price</c> times the row was taken from the objective.</summary>
internal sealed class AbsorbedSingleton(int row, Term pivot, double price, Interval sides, Interval bounds, Term[] others) : Step
{
    public override void RestoreValues(Span<double> values, bool isRay)
    {
        (Interval rowRange, Interval own) = isRay ? (sides.Recession, bounds.Recession) : (sides, bounds);
        (double rest, double terms) = Dot(others, values);
        double value = ((rowRange - Interval.Point(rest)) / pivot.Value).Clamp(own.Clamp(0));

        // Only rounding is put right. More would move the error into the rows that the variable was eliminated from.
        double inside = own.Clamp(value);
        values[pivot.Index] = Math.Abs(pivot.Value * (inside - value)) <= PresolveTolerances.Cancellation * terms ? inside : value;
    }

    public override void RestoreDuals(Span<double> duals, Span<double> reducedCosts, bool isRay)
    {
        reducedCosts[pivot.Index] = -pivot.Value * duals[row];
        if (!isRay) duals[row] = PresolveTolerances.Add(duals[row], price);
    }
}

/// <summary>Two columns, one <c>ratio</c> times the other in entries and cost, became the variable kept + ratio · removed.</summary>
internal sealed class MergedColumns(int kept, int removed, double ratio, Interval keptBounds, Interval removedBounds) : Step
{
    public override void ReduceStart(Span<double> values) => values[kept] += ratio * values[removed];

    public override void RestoreValues(Span<double> values, bool isRay)
    {
        (Interval first, Interval second) = isRay ? (keptBounds.Recession, removedBounds.Recession) : (keptBounds, removedBounds);
        double sum = values[kept], rest = PresolveTolerances.Add(sum, -ratio * second.Clamp(0));
        values[kept] = first.Clamp(rest);
        values[removed] = values[kept] == rest ? second.Clamp(0) : second.Clamp((sum - values[kept]) / ratio);
    }

    public override void RestoreDuals(Span<double> duals, Span<double> reducedCosts, bool isRay) =>
        reducedCosts[removed] = ratio * reducedCosts[kept];
}

/// <summary>A column is about to be fixed because a parallel one does its work for less; a start hands that work over.</summary>
internal sealed class OutbidColumn(int winner, int loser, double ratio, double value) : Step
{
    public override void ReduceStart(Span<double> values) => values[winner] += ratio * (values[loser] - value);
}
