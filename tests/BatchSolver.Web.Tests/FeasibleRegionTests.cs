using BatchSolver.Lp;
using BatchSolver.Web.Runs;

namespace BatchSolver.Web.Tests;

public sealed class FeasibleRegionTests
{
    [Theory]
    [InlineData(Samples.Workshop, "0,0 0,6 2,6 4,0 4,3")]
    [InlineData("Minimize\n x\nSubject To\n x + y = 2\nEnd", "0,2 2,0")]
    [InlineData(Samples.Infeasible, "")]
    public void The_polygon_has_the_vertices_worked_out_by_hand(string problem, string vertices)
    {
        FeasibleRegion region = FeasibleRegion.Of(ProblemFile.ReadText(problem))!;

        List<Point> polygon = region.Within(region.View([]).Grown(20));

        Assert.Equal(
            vertices,
            string.Join(' ', polygon.Select(point => $"{Math.Round(point.X, 6) + 0.0},{Math.Round(point.Y, 6) + 0.0}").Distinct().Order()));
    }

    [Fact]
    public void The_view_holds_a_bounded_polygon_whole_and_cuts_off_an_unbounded_one()
    {
        Window bounded = FeasibleRegion.Of(ProblemFile.ReadText(Samples.Workshop))!.View([new(0, 0), new(1, 1)]);
        Window unbounded = FeasibleRegion.Of(ProblemFile.ReadText(Samples.Unbounded))!.View([new(0, 0), new(3, 3)]);

        Assert.True(bounded.Contains(new(4, 6)) && bounded.Contains(new(0, 0)) && bounded.Width < 6, $"{bounded}");
        Assert.True(unbounded.Contains(new(3, 3)) && unbounded.Width < 10, $"{unbounded}");
    }
}
