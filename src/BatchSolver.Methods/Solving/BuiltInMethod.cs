using BatchSolver.Lp;

namespace BatchSolver.Methods;

/// <summary>What all our methods share, so that comparisons are like for like: presolve, postsolve and the clean-up.</summary>
internal abstract class BuiltInMethod : IMethod
{
    protected static readonly MethodOption ScaleOption = new("scale", ["on", "off"], "Scale rows and variables first.");
    protected static readonly MethodOption PresolveOption = new("presolve", ["on", "off"], "Reduce the problem first.");

    public abstract string Name { get; }

    public abstract string Description { get; }

    public abstract IReadOnlyList<MethodOption> Options { get; }

    public Answer Solve(LinearProgram problem, SolveContext context) => SolveCore(problem, context.Start.Span, context);

    /// <summary>
    /// Scales, iterates and unscales. The problem may be the presolved one, may have no rows or no columns, and has no lower
    /// bound above its upper bound. The start is empty or has a value for each column, and may be infeasible.
    /// </summary>
    protected abstract Answer SolveCore(LinearProgram problem, ReadOnlySpan<double> start, SolveContext context);
}
