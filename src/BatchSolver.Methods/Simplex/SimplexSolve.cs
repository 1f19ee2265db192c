using BatchSolver.Lp;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// One solve by either method. Each method cleans up after the other's perturbations, and an answer that does not hold for the
/// unscaled problem is worked on with other tolerances.
/// </summary>
internal sealed class SimplexSolve
{
    /// <summary>How often the methods may hand a basis to each other under one set of tolerances.</summary>
    private const int MaxHandovers = 10;

    private readonly Tableau _tableau;
    private readonly SimplexTrace _trace;
    private readonly Evidence _evidence;
    private readonly SolveContext _context;
    private readonly bool _steepest;

    public SimplexSolve(StandardForm form, SolveContext context, bool steepest)
    {
        _context = context;
        _steepest = steepest;
        _tableau = new Tableau(form);
        _trace = new SimplexTrace(_tableau, context);
        _evidence = new Evidence(_tableau);
    }

    private PrimalSimplex Primal => field ??= new PrimalSimplex(_tableau, _trace, _context, _steepest);

    private DualSimplex Dual => field ??= new DualSimplex(_tableau, _trace, _context, _steepest);

    public Answer ByPrimal(ReadOnlySpan<double> start)
    {
        _tableau.StartFromLogicals(_tableau.Form.ScaleStart(start));
        if (start.IsEmpty) CrashBasis.Apply(_tableau);
        Begin();
        return Conclude(RunPrimal(Tolerances.Usual));
    }

    public Answer ByDual()
    {
        _tableau.StartFromLogicals([]);
        Begin();
        return Conclude(AfterDual(Dual.Solve(Tolerances.Usual)));
    }

    private void Begin()
    {
        _tableau.Refactor();
        if (_context.IsRecording) _tableau.ComputeValues();
        _trace.Begin();
    }

    private Answer Conclude(SolveStatus status)
    {
        Attempt attempt = Settle(status, Tolerances.Usual);

        // An optimum that uses up much of its tolerance may pass here and fail after postsolve, and polishing it takes few pivots.
        bool isRough = attempt.Answer.Status == SolveStatus.Optimal && attempt.Error > Tolerances.Tight.Dual;
        if (isRough || !Holds(attempt)) attempt = Mend(attempt, isRough);
        _trace.ReportWork();
        return attempt.Answer;
    }

    /// <summary>Tries tighter tolerances in turn. If nothing holds, the verifier's finding on the first answer says why.</summary>
    private Attempt Mend(Attempt first, bool firstMayHold)
    {
        Attempt attempt = first;
        foreach (Tolerances tolerances in (ReadOnlySpan<Tolerances>)[Tolerances.Tight, Tolerances.Tightest])
        {
            attempt = Retry(attempt, tolerances);
            bool holds = Holds(attempt);
            if (firstMayHold && !(holds && attempt.Answer.Status.IsAnswer()) && Holds(first)) return first;
            if (holds) return attempt;
            firstMayHold = false;
            _tableau.DistrustFactors();
        }

        // A violation that proves nothing may be the rounding of large values.
        if (attempt.Answer.Status != SolveStatus.Infeasible) return first;
        attempt = Retry(attempt, Tolerances.Usual.Excusing(_tableau.LargestViolation()));
        return Holds(attempt) ? attempt : first;
    }

    private Attempt Retry(Attempt failed, in Tolerances tolerances)
    {
        if (failed.Answer.Status == SolveStatus.Optimal) return Settle(SolveStatus.Optimal, tolerances);

        // The primal method's first phase finds the proof with the widest margin, or shows that there is none.
        _tableau.RestoreBounds();
        return Settle(RunPrimal(tolerances), tolerances);
    }

    /// <summary>Whether there is nothing more to do: the answer proves its status on the unscaled problem, or a limit was met.</summary>
    private bool Holds(Attempt attempt) => attempt.Answer.Status switch
    {
        SolveStatus.Stalled => false,
        SolveStatus.Optimal when attempt.Error <= Tolerances.Clean => true,
        SolveStatus status => !status.IsAnswer() || Verifier.Check(_tableau.Form.Original, attempt.Answer).Passed,
    };

    /// <summary>Takes back perturbations and shifts until the status is that of the true problem.</summary>
    private Attempt Settle(SolveStatus status, in Tolerances tolerances)
    {
        double error = double.PositiveInfinity;
        for (int handover = 0; status == SolveStatus.Optimal; handover++)
        {
            double residual = Restore(), violation = _tableau.LargestViolation(), gain = _tableau.LargestGain();
            error = Math.Max(residual, Math.Max(violation, gain));
            if (handover == MaxHandovers) break;
            if (violation > tolerances.Primal) status = AfterDual(Dual.CleanUp(tolerances));
            else if (gain > tolerances.Dual) status = RunPrimal(tolerances);
            else break;
        }

        if (status == SolveStatus.Unbounded) status = FindFeasiblePoint(tolerances);
        return new Attempt(_evidence.Describe(status), error);
    }

    /// <summary>Computes the basis's solution for the true costs and bounds, and returns the residual of its values.</summary>
    private double Restore()
    {
        _tableau.RestoreCosts();
        _tableau.RestoreBounds();
        _tableau.Refactor();
        _tableau.ComputeValues();
        _tableau.ComputeReducedCosts();
        return _evidence.RefineValues();
    }

    /// <summary>A ray proves nothing without a point that meets the true bounds.</summary>
    private SolveStatus FindFeasiblePoint(in Tolerances tolerances)
    {
        double residual = Restore(), violation = _tableau.LargestViolation();
        if (Math.Max(residual, violation) <= Math.Min(tolerances.Primal, Tolerances.Tight.Primal)) return SolveStatus.Unbounded;

        _tableau.StartFromLogicals([]);
        _tableau.Refactor();
        Array.Clear(_tableau.Cost);
        SolveStatus status = AfterDual(Dual.Solve(tolerances));
        if (status != SolveStatus.Optimal) return status;
        Restore();
        return SolveStatus.Unbounded;
    }

    private SolveStatus RunPrimal(in Tolerances tolerances)
    {
        SolveStatus status = Primal.Solve(tolerances);
        if (status == SolveStatus.Infeasible) _evidence.KeepFarkasRay();
        if (status == SolveStatus.Unbounded) _evidence.KeepUnboundedRay(Primal.Unblocked);
        return status;
    }

    private SolveStatus AfterDual(SolveStatus status)
    {
        if (status == SolveStatus.Infeasible) _evidence.KeepFarkasRay(Dual.BlockedPosition);
        return status;
    }

    /// <summary>An answer, and for an optimum its largest residual in scaled units.</summary>
    private readonly record struct Attempt(Answer Answer, double Error);
}
