using BatchSolver.Storage;
using BatchSolver.Storage.Browsing;
using BatchSolver.Web.Browsing;

namespace BatchSolver.Web.Api;

/// <summary>The routes that show runs.</summary>
internal static class RunRoutes
{
    public static void MapRuns(this RouteGroupBuilder api)
    {
        RouteGroupBuilder runs = api.MapGroup("/studies/{id:guid}/runs").WithTags("Runs").ProducesProblem(404);
        runs.MapGet("", ListAsync).Named("listRuns", "A page of the runs that have a result.");
        runs.MapGet("/{run:long}", GetAsync).Named("getRun", "A run with its attempts, answer, trace and path.");
    }

    private static async Task<RunPageBody> ListAsync(
        Guid id, [AsParameters] RunFilter filter, StudyBrowser browser, CancellationToken cancellation)
    {
        RunPage page = await browser.ListRunsAsync(await browser.GetAsync(id, cancellation), filter.ToQuery(), cancellation);
        return new RunPageBody([.. page.Runs.Select(RunBody.Of)], page.Total, page.Previous, page.Next);
    }

    private static async Task<RunDetailBody> GetAsync(
        Guid id, long run, StudyBrowser browser, RecentProblem problems, CancellationToken cancellation)
    {
        StoredResults study = await browser.GetAsync(id, cancellation);
        RunDetail detail = await study.GetRunAsync(run, cancellation);
        return RunDetailBody.Of(detail, await problems.GetAsync(study, detail, cancellation));
    }
}
