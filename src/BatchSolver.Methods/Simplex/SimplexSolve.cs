using BatchSolver.Lp;
using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// One solve by either method. Each method cleans up after the other's perturbations, and an answer that does not hold for the
/// unscaled problem is worked on with tighter tolerances.
/// </summary>
internal sealed class SimplexSolve
{
    /// <summary>How often the methods may hand a basis to each other under one set of tolerances.</summary>
    private const int MaxHandovers = 10;

    private readonly StandardForm _form;
    private readonly Tableau _tableau;
    private readonly SimplexTrace _trace;
    private readonly SolveContext _context;
    private readonly bool _steepest;
    private double[] _ray = [];

    public SimplexSolve(StandardForm form, SolveContext context, bool steepest)
    {
        _form = form;
        _context = context;
        _steepest = steepest;
        _tableau = new Tableau(form);
        _trace = new SimplexTrace(_tableau, context);
    }

    private PrimalSimplex Primal => field ??= new PrimalSimplex(_tableau, _trace, _context, _steepest);

    private DualSimplex Dual => field ??= new DualSimplex(_tableau, _trace, _context, _steepest);

    public Answer ByPrimal(ReadOnlySpan<double> start)
    {
        _tableau.StartFromLogicals(_form.ScaleStart(start));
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
        Answer answer = Settle(status, Tolerances.Usual, out double error);

        // An optimum that uses up much of its tolerance may pass here and fail after postsolve, and polishing it takes few pivots.
        Answer? unpolished = answer.Status == SolveStatus.Optimal && error > Tolerances.Tight.Dual ? answer : null;
        bool holds = unpolished is null && Holds(answer, error);
        foreach (Tolerances tolerances in (ReadOnlySpan<Tolerances>)[Tolerances.Tight, Tolerances.Tightest])
        {
            if (holds) break;
            Answer next = Settle(Retry(answer.Status, tolerances), tolerances, out error);
            if (next.Status != SolveStatus.Stalled || !answer.Status.IsAnswer()) answer = next;
            holds = Holds(next, error);
            if (unpolished is not null && !(holds && next.Status.IsAnswer()) && Verifier.Check(_form.Original, unpolished).Passed)
                (answer, holds) = (unpolished, true);
            _tableau.DistrustFactors();
        }

        _trace.ReportWork();
        return answer;
    }

    /// <summary>Whether there is nothing more to do: the answer proves its status on the unscaled problem, or a limit was met.</summary>
    private bool Holds(Answer answer, double error) => answer.Status switch
    {
        SolveStatus.Stalled => false,
        SolveStatus.Optimal when error <= Tolerances.Clean => true,
        _ => !answer.Status.IsAnswer() || Verifier.Check(_form.Original, answer).Passed,
    };

    /// <summary>Takes up an answer that did not hold.</summary>
    private SolveStatus Retry(SolveStatus failed, in Tolerances tolerances)
    {
        if (failed == SolveStatus.Optimal) return failed;

        // The primal method's first phase finds the proof with the widest margin, or shows that there is none.
        _tableau.RestoreBounds();
        return RunPrimal(tolerances);
    }

    /// <summary>Removes perturbations until the status is that of the true problem; gives an optimum's largest residual too.</summary>
    private Answer Settle(SolveStatus status, in Tolerances tolerances, out double error)
    {
        error = double.PositiveInfinity;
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
        Answer answer = _form.Unscale(Describe(status));
        return answer;
    }

    /// <summary>Computes the basis's solution for the true costs and bounds, and returns the residual of its values.</summary>
    private double Restore()
    {
        _tableau.RestoreCosts();
        _tableau.RestoreBounds();
        _tableau.Refactor();
        _tableau.ComputeValues();
        _tableau.ComputeReducedCosts();
        return _tableau.RefineValues();
    }

    /// <summary>A ray proves nothing without a point that meets the true bounds.</summary>
    private SolveStatus FindFeasiblePoint(in Tolerances tolerances)
    {
        Restore();
        if (_tableau.LargestViolation() <= Tolerances.Clean) return SolveStatus.Unbounded;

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
        if (status == SolveStatus.Infeasible) _ray = RefinedDuals();
        if (status == SolveStatus.Unbounded) _ray = Edge(Primal.Unblocked);
        return status;
    }

    private SolveStatus AfterDual(SolveStatus status)
    {
        if (status != SolveStatus.Infeasible) return status;

        // The blocked row is the first phase of the primal method with one violation.
        BasicVariable blocked = _tableau.Basics[Dual.BlockedPosition];
        Array.Clear(_tableau.Cost);
        _tableau.Cost[_tableau.Basis[Dual.BlockedPosition]] = blocked.Value > blocked.Upper ? 1 : -1;
        _tableau.ComputeReducedCosts();
        _ray = RefinedDuals();
        return status;
    }

    private double[] RefinedDuals()
    {
        _tableau.RefineDuals(_tableau.Duals, Array.ConvertAll(_tableau.Basis, variable => _tableau.Cost[variable]));
        return [.. _tableau.Duals.Values];
    }

    private double[] Edge(int entering)
    {
        var ray = new double[_form.Variables];
        double direction = ray[entering] = -Math.Sign(_tableau.ReducedCosts[entering]);
        IndexedVector column = _tableau.Column;
        foreach (int i in column.Nonzeros) ray[_tableau.Basis[i]] = -direction * column.Values[i];
        return ray[.._form.Columns];
    }

    private Answer Describe(SolveStatus status)
    {
        if (status == SolveStatus.Infeasible) return new Answer(status) { FarkasRay = _ray };
        if (!status.IsAnswer()) _tableau.ComputeValues();

        var values = new double[_form.Columns];
        for (int j = 0; j < values.Length; j++) values[j] = _tableau.ValueOf(j);
        var answer = new Answer(status) { Values = values };
        if (status == SolveStatus.Unbounded) return answer with { UnboundedRay = _ray };
        if (status == SolveStatus.Stalled) return answer with { Message = "no sound pivot makes progress" };
        if (status != SolveStatus.Optimal) return answer;

        double[] duals = RefinedDuals(), reducedCosts = new double[_form.Columns];
        for (int j = 0; j < reducedCosts.Length; j++)
        {
            if (_tableau.PositionOf[j] == Tableau.Nonbasic) reducedCosts[j] = _form.Cost[j] - _tableau.Dot(j, duals);
        }

        return answer with { Duals = duals, ReducedCosts = reducedCosts };
    }
}
