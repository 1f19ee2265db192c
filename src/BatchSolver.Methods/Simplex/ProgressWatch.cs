namespace BatchSolver.Methods.Simplex;

/// <summary>The last guard against cycling: notices when an objective has stopped reaching new lows.</summary>
internal struct ProgressWatch(StandardForm form)
{
    private readonly long _patience = 1000 + (5L * form.Variables);
    private double _best = double.PositiveInfinity;
    private long _stepsSinceBest;

    public readonly bool IsStalled => _stepsSinceBest > _patience;

    public void Step() => _stepsSinceBest++;

    public void Note(double objective)
    {
        if (objective + (Tolerances.Clean * Math.Abs(objective)) < _best) (_best, _stepsSinceBest) = (objective, 0);
    }
}
