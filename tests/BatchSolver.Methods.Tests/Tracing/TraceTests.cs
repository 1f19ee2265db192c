using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

public sealed class TraceTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(Trace.MaxEntries)]
    [InlineData(Trace.MaxEntries + 1)]
    [InlineData((9 * Trace.MaxEntries) + 7)]
    public void Merging_bounds_the_entries_and_keeps_the_totals_exact(int iterations)
    {
        Trace trace = Run(iterations, TraceLevel.Full).Trace!;

        Assert.InRange(trace.Entries.Count, Math.Min(iterations, Trace.MaxEntries / 2), Trace.MaxEntries);
        Assert.InRange(trace.Path.Count, Math.Min(iterations, Trace.MaxEntries / 2), Trace.MaxEntries);
        Assert.Equal(iterations, trace.Path[^1].X);
        AssertTotals(iterations, trace);
        Assert.Equal(trace.Totals.Work, trace.Entries.Sum(entry => entry.Work));

        long covered = 0;
        foreach (TraceEntry entry in trace.Entries)
        {
            covered += entry.Count;
            Assert.Equal((covered, covered), (entry.Iteration, entry.State.Objective));
        }

        Assert.Equal(iterations, covered);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10_000)]
    public void A_summary_has_the_totals_alone(int iterations)
    {
        Trace trace = Run(iterations, TraceLevel.Summary).Trace!;

        Assert.Empty(trace.Entries);
        Assert.Empty(trace.Path);
        AssertTotals(iterations, trace);
    }

    [Fact]
    public void Without_a_trace_the_counts_remain()
    {
        SolveResult result = Run(10, TraceLevel.Off);

        Assert.Null(result.Trace);
        Assert.Equal((10, 30, 107), (result.Iterations, result.Updates, result.Work));
    }

    private static void AssertTotals(int iterations, Trace trace)
    {
        TraceEntry totals = trace.Totals;
        Assert.Equal((iterations, iterations / 3, Math.Min(5, iterations)), (totals.Count, totals.PlaneSteps, trace.FeasibilityIterations));
        Assert.Equal((2 * iterations, iterations, (10 * iterations) + 7), (totals.Added, totals.Released, totals.Work));
        Assert.Equal(totals.RatioTestSeconds, totals.Seconds);
    }

    private static SolveResult Run(int iterations, TraceLevel level) => ScriptedMethod.Run(
        context =>
        {
            for (int k = 1; k <= iterations; k++)
            {
                context.CountWork(10);
                context.CountUpdates(2, 1);
                context.Lap(IterationPart.RatioTest);
                context.EndIteration(new IterationState(
                    k <= 5 ? Phase.Feasibility : Phase.Optimality, k % 3 == 0 ? StepKind.Plane : StepKind.Gradient, k, 0, 1, 1, 1));
                context.RecordPoint(k, 0);
            }

            context.CountWork(7);
            return new Answer(SolveStatus.Stalled);
        },
        new SolveOptions { Trace = level });
}
