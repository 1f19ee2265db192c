using BatchSolver.Methods;
using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Tests.Results;

public sealed class TraceTotalsTests
{
    [Fact]
    public void Each_part_of_a_trace_keeps_its_own_time()
    {
        var totals = new TraceEntry { PlaneSteps = 2, ProjectionSeconds = 3, RatioTestSeconds = 4, PlaneStepSeconds = 5, RefactorizationSeconds = 6 };

        Assert.Equal(new TraceTotals(1, 2, 3, 4, 5, 6), TraceTotals.Of(new Trace(totals, 1, [], [])));
    }
}
