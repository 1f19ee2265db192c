using BatchSolver.Lp;

namespace BatchSolver.Methods.Simplex;

/// <summary>The two baselines: <c>simplex</c> and <c>dual-simplex</c>.</summary>
internal sealed class SimplexMethod : BuiltInMethod
{
    private static readonly MethodOption PricingOption =
        new("pricing", ["steepest", "dantzig"], "Choose pivots by steepest edge, or by the largest coefficient.");

    private readonly bool _isDual;

    private SimplexMethod(bool isDual) => _isDual = isDual;

    public static SimplexMethod Primal { get; } = new(isDual: false);

    public static SimplexMethod Dual { get; } = new(isDual: true);

    public override string Name => _isDual ? "dual-simplex" : "simplex";

    public override string Description => _isDual ? "The dual simplex method, with bound flipping." : "The bounded primal simplex method.";

    public override IReadOnlyList<MethodOption> Options { get; } = [PricingOption, ScaleOption, PresolveOption];

    protected override Answer SolveCore(LinearProgram problem, ReadOnlySpan<double> start, SolveContext context)
    {
        var form = new StandardForm(problem, scale: context.Option(ScaleOption.Key) == "on");
        var solve = new SimplexSolve(form, context, steepest: context.Option(PricingOption.Key) == "steepest");
        return _isDual ? solve.ByDual() : solve.ByPrimal(start);
    }
}
