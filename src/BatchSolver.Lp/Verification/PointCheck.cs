namespace BatchSolver.Lp;

/// <summary>Measures how far a point lies outside the bounds and the rows.</summary>
internal static class PointCheck
{
    public static Worst Violation(LinearProgram problem, ReadOnlySpan<double> values, RowSums activities, Yardstick yardstick)
    {
        Worst worst = default;
        ReadOnlySpan<double> lower = problem.ColumnLower, upper = problem.ColumnUpper;
        for (int j = 0; j < values.Length; j++)
        {
            if (values[j] < lower[j] || values[j] > upper[j]) Note(ref worst, values[j], lower[j], upper[j], 0, Place.Column(j), yardstick);
        }

        lower = problem.RowLower;
        upper = problem.RowUpper;
        for (int i = 0; i < lower.Length; i++)
        {
            double activity = activities[i].Value, terms = activities[i].Terms;
            if (!double.IsFinite(terms)) worst.Note(double.PositiveInfinity, Place.Row(i));
            else if (activity < lower[i] || activity > upper[i]) Note(ref worst, activity, lower[i], upper[i], terms, Place.Row(i), yardstick);
        }

        return worst;
    }

    private static void Note(ref Worst worst, double value, double lower, double upper, double terms, Place place, Yardstick yardstick)
    {
        double bound = value < lower ? lower : upper;
        worst.Note(yardstick.OfValue(Math.Abs(value - bound), bound, terms, place), place);
    }
}
