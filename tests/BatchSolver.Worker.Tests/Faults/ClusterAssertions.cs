using BatchSolver.Storage;

namespace BatchSolver.Worker.Tests;

internal static class ClusterAssertions
{
    public static async Task AssertEndsRightAsync(this Store store, StudyStatus study, int errors = 0)
    {
        Assert.Equal(StudyState.Finished, (await store.EndOfAsync(study)).State);
        Assert.Empty(await ResultAudit.FindFaultsAsync(store, study, errors));
    }

    public static Task AssertEndsRightAsync(this ScriptedCluster cluster, StudyStatus study, int errors = 0) =>
        cluster.Store.AssertEndsRightAsync(study, errors);

    public static async Task<RunDetail> ReadRunAsync(this Store store, StudyStatus study, long run) =>
        (await (await store.ReadResultsAsync(study.Id)).ReadRunAsync(run))!;

    public static Task<RunDetail> ReadRunAsync(this ScriptedCluster cluster, StudyStatus study, long run) =>
        cluster.Store.ReadRunAsync(study, run);
}
