using BatchSolver.Lp;
using BatchSolver.Methods.Recovery;

namespace BatchSolver.Methods.Simplex;

/// <summary>What the methods that work on a basis share: their options, and how they start warm.</summary>
internal abstract class SimplexMethod : BuiltInMethod
{
    protected static readonly MethodOption PricingOption =
        new("pricing", ["steepest", "dantzig"], "Choose pivots by steepest edge, or by the largest coefficient.");

    public static SimplexMethod Primal { get; } = new PrimalMethod();

    public static SimplexMethod Dual { get; } = new DualMethod();

    public override IReadOnlyList<MethodOption> Options { get; } =
        [PricingOption, ScaleOption, PresolveOption, RecoverOption];

    public override MethodRun Begin(
        LinearProgram problem, ReadOnlySpan<double> start, Tactics tactics, SolveContext context)
    {
        bool isPlain = tactics.HasFlag(Tactics.Plain);
        var solve = new SimplexSolve(problem, Settings(context) with { HeedsTinyEntries = isPlain }, context);
        double[] from = start.ToArray();

        // Only the primal method can set out from the point of an earlier run.
        return tactics.HasFlag(Tactics.FinerUnits)
            ? new SimplexRun(solve, tactics, tolerances => solve.ByPrimal(from, crashes: false, tolerances))
            : new SimplexRun(solve, tactics, tolerances => SetOut(solve, from, isPlain, tolerances));
    }

    /// <summary>Solves from the method's own first basis. A plain solve takes no short cut to it.</summary>
    protected abstract Answer SetOut(SimplexSolve solve, double[] start, bool isPlain, Tolerances tolerances);

    protected override Answer? SolveWarm(LinearProgram problem, KeptState kept, SolveContext context) =>
        (kept.Value as WarmSimplex)?.Solve(problem, fromBase: kept.IsBase, context);

    protected override void Keep(LinearProgram problem, Answer answer, KeptState kept, SolveContext context) =>
        kept.Value = answer.Status.IsAnswer() ? WarmSimplex.After(problem, answer, Settings(context), context) : null;

    private static SimplexSettings Settings(SolveContext context) =>
        new(context.Option(ScaleOption.Key) == "on", context.Option(PricingOption.Key) == "steepest");

    private sealed class DualMethod : SimplexMethod
    {
        public override string Name => "dual-simplex";

        public override string Description => "The dual simplex method, with bound flipping.";

        protected override Answer SetOut(SimplexSolve solve, double[] start, bool isPlain, Tolerances tolerances) =>
            solve.ByDual(tolerances);
    }

    private sealed class PrimalMethod : SimplexMethod
    {
        private const double TrialEffort = 6000;

        private static readonly MethodOption CrashOption = new(
            "crash", ["triangular", "gradient"], "Start from a triangular basis, or from gradient steps' estimate.");

        public override string Name => "simplex";

        public override string Description => "The bounded primal simplex method.";

        public override IReadOnlyList<MethodOption> Options { get; } =
            [PricingOption, CrashOption, ScaleOption, PresolveOption, RecoverOption];

        protected override Answer SetOut(SimplexSolve solve, double[] start, bool isPlain, Tolerances tolerances)
        {
            bool estimates = !isPlain && solve.Context.Option(CrashOption.Key) == "gradient";
            GradientStart? estimate = estimates ? new GradientStart(solve.Tableau.Form) : null;
            return estimate is not null && estimate.TryReach(TrialEffort, solve.Context)
                ? solve.FromEstimate(estimate, tolerances)
                : solve.ByPrimal(start, crashes: !isPlain, tolerances);
        }
    }
}

/// <summary>The options that both methods have, and whether scaling counts entries that look like round-off.</summary>
internal readonly record struct SimplexSettings(bool Scales, bool IsSteepest, bool HeedsTinyEntries = false);
