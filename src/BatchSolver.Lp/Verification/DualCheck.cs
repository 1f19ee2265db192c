namespace BatchSolver.Lp;

/// <summary>
/// Measures how well duals prove a point optimal. The gap is summed from each multiplier times its distance from the bound
/// that its sign names, all taken positive, so that a violation in one place cannot cancel a loss in another.
/// </summary>
internal struct DualCheck(LinearProgram problem, Yardstick yardstick)
{
    private readonly double _sign = problem.Sense == ObjectiveSense.Minimize ? 1 : -1;
    private Worst _wrongSign;
    private double _gap;

    public (Worst WrongSign, Worst Mismatch, double Gap) Measure(Answer answer, RowSums activities)
    {
        ReadOnlySpan<double> values = answer.Values.Span, duals = answer.Duals.Span, claimed = answer.ReducedCosts.Span;
        for (int i = 0; i < duals.Length; i++)
        {
            if (duals[i] != 0) Add(duals[i], 0, 0, activities[i], problem.RowLower[i], problem.RowUpper[i], Place.Row(i));
        }

        Worst mismatch = default;
        PreciseSum objective = default;
        for (int j = 0; j < values.Length; j++)
        {
            var place = Place.Column(j);
            var priced = PreciseSum.OfColumn(problem.Matrix, j, duals);
            double cost = problem.Objective[j], reduced = -priced.Minus(cost), terms = Math.Abs(cost) + priced.Terms;
            objective.Add(cost, values[j]);
            if (!double.IsFinite(terms)) _wrongSign.Note(double.PositiveInfinity, place);
            if (reduced != 0) Add(reduced, cost, terms, new PreciseSum(values[j]), problem.ColumnLower[j], problem.ColumnUpper[j], place);
            if (!claimed.IsEmpty && claimed[j] != reduced)
                mismatch.Note(yardstick.OfMultiplier(Math.Abs(claimed[j] - reduced), Math.Abs(cost) + Math.Abs(reduced), terms, place), place);
        }

        return (_wrongSign, mismatch, RelativeGap(objective, problem.ObjectiveAt(values)));
    }

    private readonly double RelativeGap(PreciseSum objective, double reported)
    {
        // The constant may shrink the objective, but a large one must not excuse a wrong point.
        double variablePart = Math.Abs(objective.Value);
        objective.Add(problem.ObjectiveConstant, 1);
        double gap = Math.Max(
            yardstick.OfObjective(_gap, variablePart),
            yardstick.OfObjective(_gap + Math.Abs(objective.Minus(reported)), objective.Value));
        return double.IsFinite(gap) ? gap : double.MaxValue;
    }

    private void Add(double multiplier, double cost, double terms, in PreciseSum value, double lower, double upper, Place place)
    {
        double size = Math.Abs(multiplier);
        (double named, double other) = _sign * multiplier > 0 ? (lower, upper) : (upper, lower);
        double distance = Math.Abs(value.Minus(named));
        if (distance > Math.Abs(value.Value))
        {
            // Rounding noise says nothing about a distant bound, so it counts as a residual, as it must where there is no bound.
            double residual = yardstick.OfMultiplier(size, cost, terms, place);
            if (double.IsInfinity(named) || residual <= Yardstick.Rounding)
            {
                _wrongSign.Note(residual, place);
                distance = Math.Min(Math.Abs(value.Value), Math.Abs(value.Minus(other)));
            }
        }

        _gap += size * distance;
    }
}
