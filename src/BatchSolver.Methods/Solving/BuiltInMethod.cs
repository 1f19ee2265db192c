using BatchSolver.Lp;
using BatchSolver.Methods.Presolve;

namespace BatchSolver.Methods;

/// <summary>What all our methods share, so that comparisons are like for like: presolve, postsolve and the clean-up.</summary>
internal abstract class BuiltInMethod : IMethod
{
    protected static readonly MethodOption ScaleOption = new("scale", ["on", "off"], "Scale rows and variables first.");
    protected static readonly MethodOption PresolveOption = new("presolve", ["on", "off"], "Reduce the problem first.");

    public abstract string Name { get; }

    public abstract string Description { get; }

    public abstract IReadOnlyList<MethodOption> Options { get; }

    public Answer Solve(LinearProgram problem, SolveContext context)
    {
        if (AnyCrossed(problem.ColumnLower, problem.ColumnUpper) || AnyCrossed(problem.RowLower, problem.RowUpper))
            return new Answer(SolveStatus.Infeasible) { Message = "A lower bound lies above its upper bound." };

        // A problem in two variables stays whole, so that its path can be drawn.
        bool presolves = problem.ColumnCount > 2 && context.Option(PresolveOption.Key) == "on";
        Answer answer = presolves && Presolver.Reduce(problem, context) is { } reduction
            ? SolveReduced(problem, reduction, context)
            : SolveCore(problem, context.Start.Span, context);
        if (HugeBounds.Drop(problem) is not { } relaxed || !HasFailed(answer, context)) return answer;

        // The verifier holds this against the original, so it stands only if the huge bounds do not matter.
        Answer second = SolveCore(relaxed, context.Start.Span, context);
        return HasFailed(second, context) ? answer : second;
    }

    /// <summary>
    /// Scales, iterates and unscales. The problem may be the presolved one, may have no rows or no columns, and has no lower
    /// bound above its upper bound. The start is empty or has a value for each column, and may be infeasible.
    /// </summary>
    protected abstract Answer SolveCore(LinearProgram problem, ReadOnlySpan<double> start, SolveContext context);

    private Answer SolveReduced(LinearProgram problem, Reduction reduction, SolveContext context)
    {
        if (context.IsInterrupted(out SolveStatus stop)) return new Answer(stop);

        Answer answer = reduction.Restore(reduction.Settled ?? SolveCore(reduction.Problem, reduction.ReduceStart(context.Start.Span), context));
        if (!HasFailed(answer, context)) return answer;
        if (WithFreshPoint(problem, answer, context) is { } mended) return mended;

        // The restored point usually leaves little to do, but it may lie so far out that rounding spoils this solve too.
        ReadOnlySpan<double> point = answer.Values.Span;
        if (!point.IsEmpty && AllFinite(point) && SolveCore(problem, point, context) is var cleaned && !HasFailed(cleaned, context))
            return cleaned;
        return SolveCore(problem, context.Start.Span, context);
    }

    /// <summary>
    /// Any feasible point goes with a ray, and the one from which it was found may lie so far out that rounding breaks its rows.
    /// Null unless another point mends the answer.
    /// </summary>
    private Answer? WithFreshPoint(LinearProgram problem, Answer failed, SolveContext context)
    {
        if (failed.Status != SolveStatus.Unbounded || context.Verify(failed).PrimalResidual <= Verifier.DefaultTolerance) return null;

        var aimless = new LinearProgram(
            problem.Sense, new double[problem.ColumnCount], problem.Matrix,
            problem.ColumnLower.ToArray(), problem.ColumnUpper.ToArray(), problem.RowLower.ToArray(), problem.RowUpper.ToArray());
        Answer mended = failed with { Values = SolveCore(aimless, context.Start.Span, context).Values };
        return HasFailed(mended, context) ? null : mended;
    }

    private static bool HasFailed(Answer answer, SolveContext context) =>
        answer.Status.IsAnswer() ? !context.Verify(answer).Passed : answer.Status is SolveStatus.Stalled or SolveStatus.Inaccurate;

    private static bool AnyCrossed(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        for (int k = 0; k < lower.Length; k++)
        {
            // The difference is NaN where both bounds are the same infinity.
            if (!(upper[k] - lower[k] >= 0)) return true;
        }

        return false;
    }

    private static bool AllFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value)) return false;
        }

        return true;
    }
}
