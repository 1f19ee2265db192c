namespace BatchSolver.Methods.Simplex;

/// <summary>
/// Estimates the optimum by <see cref="GradientSteps"/>. A step costs two products with a part of the matrix and needs no
/// factors, so where the basis fills in, thousands of steps cost less than the pivots that they save.
/// </summary>
internal sealed class GradientStart
{
    /// <summary>The looks grow further apart as the awake part settles, up to a multiple of the first distance.</summary>
    private const int StepsBetweenLooks = 120, StepsPerStretch = 1200, LongestStretch = 4;

    /// <summary>What a look costs in steps on the whole problem, and setting up a part in steps on that.</summary>
    private const int LookCost = 4, SetUpCost = 15;

    /// <summary>
    /// Each digit saves pivots and costs ever more steps, so the error that is accepted rises with the effort's square.
    /// </summary>
    private const double UsualError = 2e-4, UsualEffort = 4000;

    /// <summary>A problem that has not come this far in its trial is badly conditioned, or has no optimum.</summary>
    private const double TrialError = 2e-2;

    /// <summary>No estimate is worth more than this.</summary>
    private const double MostEffort = 16_000;

    private readonly StandardForm _form;
    private readonly GradientState _state;
    private readonly GradientScreen _screen;
    private GradientSteps? _steps;
    private double _leastError = double.PositiveInfinity;

    public GradientStart(StandardForm form)
    {
        _form = form;
        _state = new GradientState(form.Variables);
        _screen = new GradientScreen(form, _state);
        for (int j = 0; j < form.Columns; j++)
            _state.Point[j] = _state.Anchor[j] = _state.Projected[j] = Math.Clamp(0, form.Lower[j], form.Upper[j]);
    }

    public double[] Values => _state.Projected[.._form.Columns];

    public double[] Duals => _state.Projected[_form.Columns..];

    /// <summary>The work so far, in steps on the whole problem.</summary>
    public double Effort { get; private set; }

    /// <summary>The largest relative residual.</summary>
    public double Error { get; private set; } = double.PositiveInfinity;

    public bool IsGood => Error <= UsualError * (Effort / UsualEffort) * (Effort / UsualEffort);

    /// <summary>The counted work of one step on the whole problem.</summary>
    public static long StepWork(StandardForm form) => form.Indices.Length + (long)form.Variables;

    /// <summary>
    /// Steps until the estimate is worth starting from. False where it has shown no promise by the end of its trial, or
    /// a limit is met first. A later call with a longer trial goes on from there.
    /// </summary>
    public bool TryReach(double trialEffort, SolveContext context)
    {
        while (!IsGood)
        {
            bool isPromising = Effort < trialEffort || _leastError <= TrialError;
            if (!isPromising || Effort >= MostEffort || !TryImprove(context)) return false;
        }

        return true;
    }

    /// <summary>Takes some steps. False where a limit is met, or the numbers have overflowed.</summary>
    public bool TryImprove(SolveContext context)
    {
        long firstWork = context.Work;
        if (_steps is null || _screen.TryChooseAnew())
        {
            _steps = new GradientSteps(new AwakePart(_form, _screen.IsAwake, _state.Projected), _state);
            context.CountWork(SetUpCost * _steps.Work);
        }

        int count = StepsBetweenLooks * Math.Min(1 + (_state.Steps / StepsPerStretch), LongestStretch);
        for (int step = 0; step < count; step++)
        {
            if (context.IsInterrupted(out _)) return false;
            _steps.Step();
            context.CountWork(_steps.Work);
        }

        _steps.Save();
        Error = _screen.Look();
        _leastError = Math.Min(_leastError, Error);
        context.CountWork(LookCost * StepWork(_form));
        Effort += (context.Work - firstWork) / Math.Max(1.0, StepWork(_form));
        return double.IsFinite(Error) && !context.IsInterrupted(out _);
    }
}
