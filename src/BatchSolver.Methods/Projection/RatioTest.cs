using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>The constraint that ends a step.</summary>
/// <param name="Constraint">Its number, or −1 where nothing blocks.</param>
/// <param name="Side">+1 for its upper bound, −1 for its lower.</param>
/// <param name="Length">λ, the multiple of r that reaches it; 0 where it is tight already.</param>
internal readonly record struct Blocker(int Constraint, int Side, double Length)
{
    public bool Exists => Constraint >= 0;
}

/// <summary>Harris's ratio test: of the constraints that block at about the same length, it takes the one hit most squarely.</summary>
internal sealed class RatioTest(Projector projector, SolveContext context)
{
    private readonly int[] _near = GC.AllocateUninitializedArray<int>(projector.Polytope.Size);

    /// <summary>What blocks a step along r from a point with these values.</summary>
    public Blocker Find(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<double> rates = projector.Rates, lower = projector.Polytope.Lower, upper = projector.Polytope.Upper;
        double noise = Tolerance.NoiseRate * projector.Norm;
        (double longest, int count) = Blocking.LongestStep(values, rates, lower, upper, noise, Tolerance.Slack, _near);
        context.CountWork(values.Length);

        var blocker = new Blocker(-1, 0, double.PositiveInfinity);
        double fastest = 0;
        foreach (int k in _near.AsSpan(0, count))
        {
            double speed = Math.Abs(rates[k]), slack = rates[k] > 0 ? upper[k] - values[k] : values[k] - lower[k];
            if (speed <= fastest || slack / speed > longest) continue;
            fastest = speed;
            blocker = new Blocker(k, rates[k] > 0 ? 1 : -1, slack <= Tolerance.Slack ? 0 : slack / speed);
        }

        return blocker;
    }
}
