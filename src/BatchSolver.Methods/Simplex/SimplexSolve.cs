using BatchSolver.Lp;
using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>Both methods on one tableau. Each cleans up after the other's perturbations.</summary>
internal sealed class SimplexSolve
{
    /// <summary>How often the methods may hand a basis to each other under one set of tolerances.</summary>
    private const int MaxHandovers = 10;

    private readonly SimplexTrace _trace;
    private readonly Evidence _evidence;

    public SimplexSolve(LinearProgram problem, SimplexSettings settings, SolveContext context)
    {
        Settings = settings;
        Tableau = new Tableau(new StandardForm(problem, settings.Scales, settings.HeedsTinyEntries));
        _trace = new SimplexTrace(Tableau, context);
        _evidence = new Evidence(Tableau);
        Tableau.Lu.IsInterrupted = () => Context.IsInterrupted(out _);
    }

    public SimplexSettings Settings { get; }

    public Tableau Tableau { get; }

    public SolveContext Context => _trace.Context;

    /// <summary>That of the last answer.</summary>
    public SolveStatus Status { get; private set; }

    /// <inheritdoc cref="SimplexTrace.ShouldGiveWay"/>
    public Func<bool>? ShouldGiveWay
    {
        get => _trace.ShouldGiveWay;
        set => _trace.ShouldGiveWay = value;
    }

    private PrimalSimplex Primal => field ??= new PrimalSimplex(Tableau, _trace, Settings.IsSteepest);

    private DualSimplex Dual => field ??= new DualSimplex(Tableau, _trace, Settings.IsSteepest);

    public Answer ByPrimal(double[] start, bool crashes, Tolerances tolerances) => Run(tolerances, () =>
    {
        Tableau.StartFromLogicals(Tableau.Form.ScaleStart(start));
        if (crashes && start.Length == 0) CrashBasis.Apply(Tableau);
        Begin();
        return RunPrimal(tolerances);
    });

    public Answer ByDual(Tolerances tolerances) => Run(tolerances, () =>
    {
        Tableau.StartFromLogicals([]);
        Begin();
        return AfterDual(Dual.Solve(tolerances));
    });

    /// <summary>Runs the primal method from a basis near an estimate of the optimum.</summary>
    public Answer FromEstimate(GradientStart estimate, Tolerances tolerances) => Run(tolerances, () =>
    {
        Tableau.RestoreBounds();
        new Crossover(Tableau, _trace).FromEstimate(estimate.Values, estimate.Duals);
        Begin();
        new BoundShifts(Tableau).AbsorbSmallViolations(tolerances.Primal);
        return RunPrimal(tolerances);
    });

    /// <summary>
    /// Solves from the tableau's basis: by the dual method while it is infeasible, then by the primal one.
    /// </summary>
    public Answer FromBasis(SolveContext context)
    {
        _trace.Context = context;
        return Run(Tolerances.Usual, () =>
        {
            Begin();
            return SolveStatus.Optimal;
        });
    }

    /// <summary>Finds an optimal basis near an optimum that came without one.</summary>
    public Answer FromOptimum(Answer optimum) => Run(Tolerances.Usual, () =>
    {
        new Crossover(Tableau, _trace).FromOptimum(optimum);
        return SolveStatus.Optimal;
    });

    /// <summary>Goes on from where the last answer was found.</summary>
    public Answer GoOn(Tolerances tolerances) => Run(tolerances, () =>
    {
        if (Status == SolveStatus.Optimal) return SolveStatus.Optimal;

        // The primal method's first phase finds the proof with the widest margin, or shows that there is none.
        Tableau.RestoreBounds();
        return RunPrimal(tolerances);
    });

    private void Begin()
    {
        Tableau.Refactor();
        if (Context.IsRecording) Tableau.ComputeValues();
        _trace.Begin();
    }

    private Answer Run(in Tolerances tolerances, Func<SolveStatus> iterate)
    {
        if (Context.IsInterrupted(out SolveStatus stop)) return new Answer(Status = stop);

        Answer? answer = null;
        try
        {
            (answer, double error) = Settle(iterate(), tolerances);

            // An optimum that uses up much of its tolerance may fail after postsolve, and polishing it takes few
            // pivots.
            if (answer.Status == SolveStatus.Optimal && tolerances == Tolerances.Usual && error > Tolerances.Tight.Dual)
            {
                (Answer polished, double polishedError) = Settle(SolveStatus.Optimal, Tolerances.Tight);
                if (polished.Status == SolveStatus.Optimal && polishedError < error) answer = polished;
            }
        }
        catch (FactoringInterruptedException)
        {
            bool isCancelled = Context.Cancellation.IsCancellationRequested;
            answer ??= new Answer(isCancelled ? SolveStatus.Cancelled : SolveStatus.TimeLimit);
        }

        _trace.ReportWork();
        Status = answer.Status;
        return answer;
    }

    /// <summary>
    /// Takes back perturbations and shifts until the status is that of the true problem. The error is an optimum's
    /// largest residual, in scaled units.
    /// </summary>
    private (Answer Answer, double Error) Settle(SolveStatus status, in Tolerances tolerances)
    {
        double error = double.PositiveInfinity;
        for (int handover = 0; status == SolveStatus.Optimal; handover++)
        {
            double residual = Restore(), violation = Tableau.LargestViolation(), gain = Tableau.LargestGain();
            error = Math.Max(residual, Math.Max(violation, gain));
            if (handover == MaxHandovers) break;
            if (violation > tolerances.Primal) status = AfterDual(Dual.CleanUp(tolerances));
            else if (gain > tolerances.Dual) status = RunPrimal(tolerances);
            else break;
        }

        if (status == SolveStatus.Unbounded) status = FindFeasiblePoint(tolerances);
        return (_evidence.Describe(status), error);
    }

    /// <summary>Computes the basis's solution for the true costs and bounds, and returns the residual of its values.</summary>
    private double Restore()
    {
        Tableau.RestoreCosts();
        Tableau.RestoreBounds();
        Tableau.Refactor();
        Tableau.ComputeValues();
        Tableau.ComputeReducedCosts();
        return _evidence.RefineValues();
    }

    /// <summary>A ray proves nothing without a point that meets the true bounds.</summary>
    private SolveStatus FindFeasiblePoint(in Tolerances tolerances)
    {
        double residual = Restore(), violation = Tableau.LargestViolation();
        if (Math.Max(residual, violation) <= Math.Min(tolerances.Primal, Tolerances.Tight.Primal)) return SolveStatus.Unbounded;

        Tableau.StartFromLogicals([]);
        Tableau.Refactor();
        Array.Clear(Tableau.Cost);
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
}
