namespace BatchSolver.Methods.Presolve;

/// <summary>
/// One reduction, as the way back from the problem after it to the problem before. Rays take the same way: an unbounded ray is
/// a point of the problem with every finite bound at zero, and a Farkas ray is a dual solution of the problem without costs.
/// That works because no step needs a basis, and the duals never depend on the values.
/// </summary>
internal abstract class Step
{
    /// <summary>Carries a start point forward. Most steps just drop a value.</summary>
    public virtual void ReduceStart(Span<double> values)
    {
    }

    public virtual void RestoreValues(Span<double> values, bool isRay)
    {
    }

    /// <summary>A positive dual or reduced cost leans on the lower bound, a negative one on the upper.</summary>
    public virtual void RestoreDuals(Span<double> duals, Span<double> reducedCosts, bool isRay)
    {
    }

    /// <summary>The offset plus the terms at a point, and the summed sizes of what was added.</summary>
    protected static (double Sum, double Terms) Dot(Term[] terms, ReadOnlySpan<double> point, double offset = 0)
    {
        double sum = offset, sizes = 0;
        foreach ((int index, double value) in terms)
        {
            sum += value * point[index];
            sizes += Math.Abs(value * point[index]);
        }

        return (PresolveTolerances.Snap(sum, sizes), sizes);
    }
}
