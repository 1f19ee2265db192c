namespace BatchSolver.Methods.Simplex;

/// <summary>
/// Holds an estimate against the whole problem. Most columns soon settle on a bound, and many rows turn out slack. Those
/// that are far from moving again are put to sleep, which makes the steps both cheaper and longer.
/// </summary>
internal sealed class GradientScreen
{
    /// <summary>A line sleeps where its reduced cost, or its slack, is this many times its recent changes.</summary>
    private const double Margin = 2;

    /// <summary>What is left of a change at the next look.</summary>
    private const double Memory = 0.3;

    /// <summary>A line that was wrongly put to sleep stays awake for this many looks.</summary>
    private const int LooksAwake = 8;

    /// <summary>A new part is worth setting up where its rows times its columns fall to this share.</summary>
    private const double WorthShrinking = 0.75;

    private readonly StandardForm _form;
    private readonly GradientState _state;

    // For a column its reduced cost, and for a row its activity.
    private readonly double[] _levels, _lastLevels, _changes;
    private readonly bool[] _isWanted;
    private readonly int[] _awakeUntil;
    private int _looks;

    public GradientScreen(StandardForm form, GradientState state)
    {
        _form = form;
        _state = state;
        _levels = [.. form.Cost];
        _lastLevels = new double[form.Variables];
        _changes = new double[form.Variables];
        _isWanted = new bool[form.Variables];
        _awakeUntil = new int[form.Variables];
        IsAwake = new bool[form.Variables];
        Array.Fill(IsAwake, true);
    }

    public bool[] IsAwake { get; }

    /// <summary>
    /// The largest of the estimate's relative residuals: of the rows, of the reduced costs' signs, and the gap.
    /// </summary>
    public double Look()
    {
        _looks++;
        FindLevels();
        double[] lower = _form.Lower, upper = _form.Upper, estimate = _state.Projected;
        double violations = 0, activities = 0, wrongSigns = 0, costs = 0, objective = 0, bound = 0;
        for (int i = _form.Columns; i < _form.Variables; i++)
        {
            double activity = _levels[i], dual = estimate[i];
            violations += Square(activity - Math.Clamp(activity, lower[i], upper[i]));
            activities += Square(activity);
            if (dual != 0) bound += dual * (dual > 0 ? lower[i] : upper[i]);
        }

        for (int j = 0; j < _form.Columns; j++)
        {
            double reducedCost = _levels[j], favoured = reducedCost > 0 ? lower[j] : upper[j];
            costs += Square(_form.Cost[j]);
            objective += _form.Cost[j] * estimate[j];
            if (double.IsFinite(favoured)) bound += favoured * reducedCost;
            else wrongSigns += Square(reducedCost);
        }

        double gap = Math.Abs(objective - bound) / (1 + Math.Abs(objective) + Math.Abs(bound));
        return Math.Max(gap, Math.Sqrt(Math.Max(violations / (1 + activities), wrongSigns / (1 + costs))));
    }

    /// <summary>After a look, chooses the lines that are awake. False where the last choice will do.</summary>
    public bool TryChooseAnew()
    {
        bool mustWake = false;
        (long Awake, long Wanted) columns = Survey(0, _form.Columns, ref mustWake);
        (long Awake, long Wanted) rows = Survey(_form.Columns, _form.Variables, ref mustWake);
        if (!mustWake && (double)columns.Wanted * rows.Wanted >= WorthShrinking * columns.Awake * rows.Awake) return false;

        _isWanted.CopyTo(IsAwake, 0);
        for (int variable = 0; variable < IsAwake.Length; variable++)
        {
            if (!IsAwake[variable]) _state.Point[variable] = _state.Anchor[variable] = _state.Projected[variable];
        }

        return true;
    }

    private (long Awake, long Wanted) Survey(int first, int end, ref bool mustWake)
    {
        (long awake, long wanted) = (0, 0);
        for (int variable = first; variable < end; variable++)
        {
            double change = Math.Abs(_levels[variable] - _lastLevels[variable]), room = Room(variable);
            _changes[variable] = double.MaxNative(change, Memory * _changes[variable]);
            if (room < 0 && !IsAwake[variable]) (mustWake, _awakeUntil[variable]) = (true, _looks + LooksAwake);
            _isWanted[variable] = !(room > Margin * _changes[variable]) | _awakeUntil[variable] > _looks;
            awake += IsAwake[variable] ? 1 : 0;
            wanted += _isWanted[variable] ? 1 : 0;
        }

        return (awake, wanted);
    }

    /// <summary>How far a line's level is from where its value or its dual would move; zero if that is under way.</summary>
    private double Room(int variable)
    {
        double lower = _form.Lower[variable], upper = _form.Upper[variable];
        double level = _levels[variable], value = _state.Projected[variable];
        if (variable >= _form.Columns) return value == 0 ? double.MinNative(level - lower, upper - level) : 0;
        if (lower == upper) return double.PositiveInfinity;
        return value == lower ? level : value == upper ? -level : 0;
    }

    private void FindLevels()
    {
        _levels.CopyTo(_lastLevels, 0);
        Span<double> activities = _levels.AsSpan(_form.Columns);
        ReadOnlySpan<double> duals = _state.Projected.AsSpan(_form.Columns);
        activities.Clear();
        for (int j = 0; j < _form.Columns; j++)
        {
            ReadOnlySpan<int> rows = _form.RowsOf(j);
            ReadOnlySpan<double> entries = _form.EntriesOf(j);
            double price = 0, value = _state.Projected[j];
            for (int k = 0; k < rows.Length; k++) price += entries[k] * duals[rows[k]];
            _levels[j] = _form.Cost[j] - price;
            if (value == 0) continue;
            for (int k = 0; k < rows.Length; k++) activities[rows[k]] += entries[k] * value;
        }
    }

    private static double Square(double number) => number * number;
}
