using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;
using BatchSolver.Methods.Recovery;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// One run of a projection method: it sets the problem up in its chosen form, solves that, and maps the answer back.
/// </summary>
internal sealed class ProjectionRun : MethodRun
{
    private readonly LinearProgram _problem;
    private readonly Form _form;
    private readonly double[] _start = [];
    private readonly ProjectionSettings _settings;
    private readonly SolveContext _context;
    private readonly WarmStart? _warm;
    private readonly Workspace _workspace = Workspace.Rent();
    private TwoPhaseSolve? _solve;

    public ProjectionRun(
        LinearProgram problem, ReadOnlySpan<double> start, ProjectionSettings settings, SolveContext context)
    {
        (_problem, _settings, _context) = (problem, settings, context);
        _form = Form.Of(problem, FormChoice.For(problem, settings, hasStart: !start.IsEmpty).Kind);
        _start = _form.ReduceStart(start);
    }

    public ProjectionRun(
        LinearProgram problem, Form form, WarmStart warm, ProjectionSettings settings, SolveContext context)
    {
        (_problem, _form, _warm, _settings, _context) = (problem, form, warm, settings, context);
    }

    public override Answer Solve() => Restore(SolveForm(_form.Problem, _warm));

    public override Answer? GoOnTighter() => _solve?.GoOnTighter() is { } answer ? Restore(answer) : null;

    public override void Dispose()
    {
        _workspace.Dispose();
        base.Dispose();
    }

    private Answer SolveForm(ElasticProblem problem, WarmStart? warm)
    {
        _solve = null;
        LinearProgram hard = problem.Hard;
        Engine engine = EngineChoice.First(_settings, hard);
        if (EngineChoice.Refusal(engine, hard) is { } reason) return new Answer(SolveStatus.Error) { Message = reason };

        bool isElastic = warm is not null || problem.Soft is not null || EngineChoice.StartsElastic(_settings, hard);
        Workspace lasting = _context.Kept is null ? _workspace : Workspace.Lasting();
        bool mayCentre = isElastic && warm is null && _start.Length == 0 && CentreStart.Suits(problem, _settings);
        Metric metric = warm?.MetricFor(_problem.Matrix)
            ?? MetricChoice.For(problem, _settings, engine, isElastic, mayCentre, lasting);
        if (!metric.IsUsable)
            return new Answer(SolveStatus.Stalled) { Message = "the coefficients are too large or too small to be scaled" };

        ReadOnlySpan<double> start = warm is null ? _start : warm.Point.Span;
        var polytope = new Polytope(problem, metric, start, _workspace, isElastic ? Stiffness.Elastic : Stiffness.Hard);
        if (mayCentre) CentreStart.Move(polytope, _context);
        bool mayLeaveCells = warm is not null || problem.Soft is not null || metric.Rough is not null;
        if (mayLeaveCells || (isElastic && polytope.Infeasibility > Tolerance.Slack)) polytope.MakeElastic();

        bool canFallBack = EngineChoice.CanFallBack(_settings.Engine, hard);
        _solve = new TwoPhaseSolve(
            EngineChoice.Create(engine, new WorkingSet(polytope), _context, canFallBack), _settings, _context);
        if (warm is not null || !CrashWatch.Suits(problem, _settings, engine)) return _solve.Solve(warm);

        var watch = new CrashWatch(polytope, _settings, _context);
        Answer answer = _solve.SolveUnless(watch.HasFoundBetterStart);
        return watch.Estimate is { } estimate ? SolveFrom(estimate, problem, metric) : answer;
    }

    private Answer SolveFrom(Estimate estimate, ElasticProblem problem, Metric metric)
    {
        var polytope = new Polytope(problem, metric, estimate.Point, _workspace, Stiffness.Hard, estimate.RowSides);
        bool canFallBack = EngineChoice.CanFallBack(_settings.Engine, problem.Hard);
        var projector = new SparseProjector(new WorkingSet(polytope), _context, canFallBack);
        _solve = new TwoPhaseSolve(projector, _settings, _context);
        Answer answer = _solve.SolveFrom(new CrashStart(projector, estimate, _context));
        if (answer.Status != SolveStatus.Infeasible) return answer;

        // So short an artificial column magnifies a violation that is only round-off. Elastic rows measure it as it is.
        ReadOnlyMemory<double> point = Unscaling.Unfinished(answer.Status, projector).Values;
        return SolveForm(problem, new WarmStart(_problem.Matrix, _form, projector, point));
    }

    private Answer Restore(Answer answer)
    {
        Symptom = _solve?.Symptom ?? Symptom.None;
        bool isWorthKeeping = answer.Status == SolveStatus.Optimal && !_settings.Tactics.HasFlag(Tactics.Aside);
        if (isWorthKeeping && _context.Kept is { IsBase: false } kept)
            kept.Value = new WarmStart(_problem.Matrix, _form, _solve!.Projector, answer.Values);

        Answer restored = _form.Restore(answer);
        if (_form is not DualForm || restored.Status != SolveStatus.Unbounded) return restored;

        // An infeasible dual gives a ray, but not whether the problem has a feasible point. The dual without costs
        // always tells.
        var aimless = new DualForm(_problem.WithoutCosts());
        Answer found = aimless.Restore(SolveForm(aimless.Problem, warm: null));
        _solve = null;
        return found.Status == SolveStatus.Optimal ? restored with { Values = found.Values } : found;
    }
}
