using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>Takes a projection method from a start, through the feasibility phase, to an answer.</summary>
internal sealed class TwoPhaseSolve
{
    private const int MostStarts = 3;
    private const double Tightening = 1e-2;

    // A new start measures in finer units, or it would accept the very violation that spoiled the last answer.
    private const double FinerUnit = 1.0 / 16;

    private readonly Polytope _polytope;
    private readonly ProjectionSettings _settings;
    private readonly SolveContext _context;
    private Projector _projector;
    private GradientProjection _method;

    private TwoPhaseSolve(Polytope polytope, Engine engine, ProjectionSettings settings, SolveContext context)
    {
        (_polytope, _settings, _context) = (polytope, settings, context);
        _projector = EngineChoice.Create(engine, new WorkingSet(polytope), context);
        _method = new GradientProjection(_projector, settings, context);
    }

    public static Answer Solve(LinearProgram problem, ReadOnlySpan<double> start, ProjectionSettings settings, SolveContext context)
    {
        Engine engine = EngineChoice.First(settings.Engine, problem);
        if (EngineChoice.Refusal(engine, problem) is { } reason) return new Answer(SolveStatus.Error) { Message = reason };

        var metric = Metric.Of(problem, settings.Scale);
        if (!metric.IsUsable) return new Answer(SolveStatus.Stalled) { Message = "the coefficients are too large or too small to be scaled" };

        // The objective can carry the point so far out that rounding hides the last of the violation. Then all begins again without it.
        Outcome outcome = Persist(start, metric, heedsObjective: true);
        if (outcome is { IsFinal: false, HeededObjective: true })
            outcome = Persist(start, Metric.Of(problem, settings.Scale), heedsObjective: false);
        return outcome.Answer;

        Outcome Persist(ReadOnlySpan<double> from, Metric units, bool heedsObjective)
        {
            Outcome first = Attempt(from, units, heedsObjective), last = first;
            for (int starts = 1; !last.IsFinal && starts < MostStarts; starts++)
            {
                units.ChangeUnit(FinerUnit);
                last = Attempt(last.Answer.Values.Span, units, heedsObjective: false);
            }

            return last with { HeededObjective = first.HeededObjective };
        }

        Outcome Attempt(ReadOnlySpan<double> from, Metric units, bool heedsObjective)
        {
            using var workspace = Workspace.Rent();
            return new TwoPhaseSolve(new Polytope(problem, units, from, workspace), engine, settings, context).Run(heedsObjective);
        }
    }

    private Outcome Run(bool heedsObjective)
    {
        HoldTightBounds();
        _method.RecordPoint();
        _context.BeginIterations();
        if (_polytope.Artificial is null) return Optimize();

        heedsObjective &= Vectors.MaxAbs(_polytope.Cost) > 0;
        Outcome outcome = (heedsObjective ? ClimbTowardBoth() : null) ?? FindFeasiblePoint() ?? Optimize();
        return outcome with { HeededObjective = heedsObjective };
    }

    private void HoldTightBounds()
    {
        // The cone projection would release at once the bounds that the gradient pulls away from. The other rules choose among them.
        bool skipsPulled = _polytope.Artificial is null && _method.Rule is not OneAtATimeRule;
        for (int j = 0; j < _polytope.Source.ColumnCount; j++)
        {
            int side = _polytope.Slack(j, -1) <= 0 ? -1 : _polytope.Slack(j, 1) <= 0 ? 1 : 0;
            bool isPulled = side * _polytope.Cost[j] < 0 && !_polytope.IsEquality(j);
            if (side != 0 && !(isPulled && skipsPulled)) _projector.WorkingSet.Add(j, side);
        }
    }

    /// <summary>
    /// Lessens the violation and improves the objective with equal weight, so that the first feasible point is a good one. An optimum
    /// or a ray of that blend proves nothing, so it is null unless the method had to stop.
    /// </summary>
    private Outcome? ClimbTowardBoth()
    {
        Vectors.AddScaled(_projector.Gradient, 1 / Math.Sqrt(Vectors.Dot(_polytope.Cost, _polytope.Cost)), _polytope.Cost);
        _projector.Gradient[_polytope.Variables - 1] = -1;
        _projector.Restart();
        SolveStatus status = Climb(Phase.Feasibility);
        return status.IsAnswer() ? null : Unfinished(status);
    }

    /// <summary>Null where a feasible point was found, and otherwise how the solve ends.</summary>
    private Outcome? FindFeasiblePoint()
    {
        int artificial = _polytope.Variables - 1;
        _projector.Gradient.Clear();
        _projector.Gradient[artificial] = -1;
        if (_polytope.Infeasibility > Tolerance.Slack) _projector.Restart();
        while (true)
        {
            SolveStatus status = Climb(Phase.Feasibility);
            if (status != SolveStatus.Optimal) return Unfinished(status.IsAnswer() ? SolveStatus.Stalled : status);

            _polytope.Upper[artificial] = 0;
            if (_polytope.Infeasibility <= Tolerance.Violation) break;

            Answer proof = Unscaling.Farkas(_projector);
            if (Holds(proof)) return new Outcome(proof, IsFinal: true);

            // What is left may be only the members' small offsets from their bounds, magnified.
            _method.Restoration.Finish();
            if (_method.Restoration.WorstViolation <= Tolerance.Violation) break;

            _polytope.Upper[artificial] = double.PositiveInfinity;
            if (!TryTighten()) return Unfinished(SolveStatus.Stalled, "a small violation can be neither removed nor proved necessary");
        }

        if (_projector.WorkingSet.Contains(artificial)) _projector.WorkingSet.MakeEquality(artificial);
        _method.Rule.Zero = Tolerance.Optimality;
        return null;
    }

    private Outcome Optimize()
    {
        Block firstPoint = _polytope.Workspace.Take(_polytope.Variables);
        _polytope.Point.CopyTo(firstPoint.Span);
        _polytope.Cost.CopyTo(_projector.Gradient);
        _projector.Restart();
        while (true)
        {
            SolveStatus status = Climb(Phase.Optimality);
            if (!status.IsAnswer()) return Unfinished(status);

            _method.Restoration.Finish();
            Answer answer = status == SolveStatus.Optimal ? Unscaling.Optimum(_projector) : Ray(firstPoint.Span);
            _context.Lap(IterationPart.Refactorization);
            if ((status == SolveStatus.Optimal && IsExactVertex()) || Holds(answer)) return new Outcome(answer, IsFinal: true);
            if (_method.Restoration.WorstViolation > Tolerance.Violation || !TryTighten()) return new Outcome(answer, IsFinal: false);
        }
    }

    // Any feasible point goes with a ray. The last may lie so far out that rounding breaks its rows, and then the first serves.
    private Answer Ray(ReadOnlySpan<double> firstPoint) =>
        Unscaling.Ray(_projector, _polytope.Point) is var fromLast && Holds(fromLast) ? fromLast : Unscaling.Ray(_projector, firstPoint);

    private SolveStatus Climb(Phase phase)
    {
        if (_method.Climb(phase) is { } status) return status;

        var dense = new DenseProjector(_projector.WorkingSet, _context);
        _projector.Gradient.CopyTo(dense.Gradient);
        dense.Restart();
        (_projector, _method) = (dense, new GradientProjection(dense, _settings, _context) { Rule = { Zero = _method.Rule.Zero } });
        _context.Lap(IterationPart.Refactorization);
        return Climb(phase);
    }

    private Outcome Unfinished(SolveStatus status, string? reason = null)
    {
        bool isCycle = _method.Rule.IsStuck;
        if (status == SolveStatus.Stalled) reason ??= isCycle ? "the release rule cycles" : "the objective has stopped improving";
        return new Outcome(Unscaling.Unfinished(status, _polytope) with { Message = reason }, IsFinal: status != SolveStatus.Stalled || isCycle);
    }

    /// <summary>At a feasible vertex with no negative multiplier no tolerance was used, so there is nothing to check.</summary>
    private bool IsExactVertex() =>
        _projector.WorkingSet.Count == _polytope.Variables && _projector.Negative(0).IsEmpty
        && _method.Restoration.WorstViolation <= Tolerance.Unnoticed;

    // What is small in the scaled problem need not be in the original, so the method goes on where the verifier might refuse.
    private bool Holds(Answer answer) => Verifier.Check(_polytope.Source, answer, Verifier.DefaultTolerance / 10).Passed;

    private bool TryTighten()
    {
        double noise = Math.Max(Tolerance.TightestOptimality, Tolerance.Rounding * Vectors.MaxAbs(_projector.Solution));
        if (_method.Rule.Zero <= 2 * noise) return false;
        _method.Rule.Zero = Math.Max(_method.Rule.Zero * Tightening, noise);
        _projector.Refine();
        return true;
    }

    /// <summary>An outcome that rounding has spoiled is not final: starting afresh from its point usually leaves little to do.</summary>
    private readonly record struct Outcome(Answer Answer, bool IsFinal, bool HeededObjective = false);
}
