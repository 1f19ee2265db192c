using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>Takes a projection method from a start, through the feasibility phase, to an answer.</summary>
internal sealed class TwoPhaseSolve
{
    private const int MostStarts = 3;
    private const double Tightening = 1e-2;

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
        for (int starts = 1; ; starts++)
        {
            using var workspace = Workspace.Rent();
            var solve = new TwoPhaseSolve(new Polytope(problem, metric, WithinBounds(start, problem), workspace), engine, settings, context);
            (Answer answer, bool isSound) = solve.Run();
            if (Knob.V > 0) Console.Error.WriteLine($"  end {answer.Status} sound {isSound} viol {solve._method.Restoration.WorstViolation:e1} it {context.Iterations} up {context.Updates} {(isSound ? "" : Verifier.Check(problem, answer).Reason)}");
            if (isSound || starts == MostStarts) return answer;

            // Rounding has carried the point off the polytope. Starting afresh from it leaves little to do.
            start = answer.Values.Span;
        }
    }

    private static double[] WithinBounds(ReadOnlySpan<double> start, LinearProgram problem)
    {
        var point = new double[problem.ColumnCount];
        for (int j = 0; j < point.Length; j++)
            point[j] = Math.Clamp(start.IsEmpty || !double.IsFinite(start[j]) ? 0 : start[j], problem.ColumnLower[j], problem.ColumnUpper[j]);
        return point;
    }

    private (Answer Answer, bool IsSound) Run()
    {
        HoldTightBounds();
        _method.RecordPoint();
        _context.BeginIterations();
        if (_polytope.Artificial is not null && FindFeasiblePoint() is { } ending) return ending;

        if (Knob.V > 0) Console.Error.WriteLine($"  feasible {_polytope.Rows}x{_polytope.Variables} it {_context.Iterations} up {_context.Updates} face {_polytope.Variables - _projector.WorkingSet.Count} t {_context.Clock.Seconds:f3}");
        // The point that goes with a ray is taken now: later ones may lie so far out that rounding breaks their rows.
        Block feasiblePoint = _polytope.Workspace.Take(_polytope.Variables);
        _polytope.Point.CopyTo(feasiblePoint.Span);
        _polytope.Cost.CopyTo(_projector.Gradient);
        _projector.Restart();
        while (true)
        {
            SolveStatus status = Climb(Phase.Optimality);
            if (!status.IsAnswer()) return (Unscaling.Unfinished(status, _polytope), true);

            _method.Restoration.Finish();
            Answer answer = status == SolveStatus.Optimal ? Unscaling.Optimum(_projector) : Unscaling.Ray(_projector, feasiblePoint.Span);
            _context.Lap(IterationPart.Refactorization);
            if ((status == SolveStatus.Optimal && IsExactVertex()) || Holds(answer)) return (answer, true);
            if (_method.Restoration.WorstViolation > Tolerance.Violation || !TryTighten()) return (answer, false);
        }
    }

    private SolveStatus Climb(Phase phase)
    {
        if (_method.Climb(phase) is { } status) return status;

        Knob.Count[9] += 1000;
        var dense = new DenseProjector(_projector.WorkingSet, _context);
        _projector.Gradient.CopyTo(dense.Gradient);
        dense.Restart();
        (_projector, _method) = (dense, new GradientProjection(dense, _settings, _context) { Rule = { Zero = _method.Rule.Zero } });
        _context.Lap(IterationPart.Refactorization);
        return Climb(phase);
    }

    private void HoldTightBounds()
    {
        for (int j = 0; j < _polytope.Source.ColumnCount; j++)
        {
            int side = _polytope.Slack(j, -1) <= 0 ? -1 : _polytope.Slack(j, 1) <= 0 ? 1 : 0;
            bool isPulledAway = _polytope.Artificial is null && _method.Rule is not OneAtATimeRule && side * _polytope.Cost[j] < 0 && !_polytope.IsEquality(j);
            if (side != 0 && !isPulledAway) _projector.WorkingSet.Add(j, side);
        }
    }

    /// <summary>Null where a feasible point was found, and otherwise how the solve ends.</summary>
    private (Answer, bool)? FindFeasiblePoint()
    {
        int artificial = _polytope.Variables - 1;
        _projector.Gradient[artificial] = -1;
        _projector.Restart();
        while (_polytope.Infeasibility > Tolerance.Slack)
        {
            SolveStatus status = Climb(Phase.Feasibility);
            if (status != SolveStatus.Optimal) return (Unscaling.Unfinished(status.IsAnswer() ? SolveStatus.Stalled : status, _polytope), true);
            if (_polytope.Infeasibility <= Tolerance.Violation) break;

            Answer proof = Unscaling.Farkas(_projector);
            if (Holds(proof)) return (proof, true);
            if (!TryTighten()) return (Unscaling.Unfinished(SolveStatus.Stalled, _polytope), false);
        }

        _polytope.Lower[artificial] = _polytope.Upper[artificial] = _polytope.Values[artificial];
        if (_projector.WorkingSet.Contains(artificial)) _projector.WorkingSet.MakeEquality(artificial);
        _method.Rule.Zero = Tolerance.Optimality;
        return null;
    }

    /// <summary>At a feasible vertex with no negative multiplier no tolerance was used, so there is nothing to check.</summary>
    private bool IsExactVertex()
    {
        WorkingSet workingSet = _projector.WorkingSet;
        foreach (int k in workingSet.Members)
        {
            if (_projector.Solution[k] * workingSet.Signs[k] < 0) return false;
        }

        return workingSet.Count == _polytope.Variables && _method.Restoration.WorstViolation + _polytope.Infeasibility <= Tolerance.Slack;
    }

    // What is small in the scaled problem need not be in the original, so the method goes on where the verifier would refuse.
    private bool Holds(Answer answer) => Verifier.Check(_polytope.Source, answer, Verifier.DefaultTolerance / 10).Passed;

    private bool TryTighten()
    {
        if (_method.Rule.Zero * Tightening < Tolerance.TightestOptimality / 2) return false;
        _method.Rule.Zero *= Tightening;
        _projector.Refine();
        return true;
    }
}
