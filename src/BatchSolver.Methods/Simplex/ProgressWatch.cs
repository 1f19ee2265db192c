namespace BatchSolver.Methods.Simplex;

/// <summary>The last guard against cycling: notices when an objective has stopped reaching new lows, or the basis keeps breaking.</summary>
internal struct ProgressWatch(Tableau tableau)
{
    private const int MaxSetbacks = 100;

    private readonly long _patience = 1000 + (5L * tableau.Form.Variables);
    private readonly int _repairsBefore = tableau.Repairs;
    private double _best = double.PositiveInfinity;
    private long _stepsSinceBest;
    private int _restarts;

    public readonly bool IsStalled => _stepsSinceBest > _patience || _restarts + tableau.Repairs - _repairsBefore > MaxSetbacks;

    public void Step() => _stepsSinceBest++;

    public void Note(double objective)
    {
        if (objective + (Tolerances.Clean * Math.Abs(objective)) < _best) (_best, _stepsSinceBest) = (objective, 0);
    }

    /// <summary>Call when the phase, and with it the objective, changes.</summary>
    public void Restart() => (_best, _stepsSinceBest, _restarts) = (double.PositiveInfinity, 0, _restarts + 1);
}
