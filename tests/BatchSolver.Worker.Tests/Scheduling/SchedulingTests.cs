using BatchSolver.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace BatchSolver.Worker.Tests;

public class SchedulingTests
{
    [Fact]
    public async Task A_long_run_strands_none_of_its_pack()
    {
        await using HostedWorker worker = await HostedWorker.StartAsync(slots: 2);
        StudyStatus study = await worker.SubmitAsync(Planted.Seeds(1, 1001), Script.Problem("hold"), Planted.Seeds(1002, 3000));

        await Wait.UntilAsync(async () => (await worker.Store.LookAsync(study)).Done == study.Total - 1);
        ActiveRuns active = (await worker.Store.Studies.GetActiveRunsAsync(study)).Single();
        Assert.Equal((1001, 1), (active.FirstRun, active.Count));

        worker.Script.Release("hold");
        await worker.Store.AssertEndsRightAsync(study);
        Assert.Equal(1, await worker.Servers.QueryAsync<int>("SELECT max(attempts) FROM runs"));
        Assert.InRange(await worker.Servers.QueryAsync<long>("SELECT count(DISTINCT xmin::text) FROM results"), 1, study.Total / 5);
    }

    [Fact]
    public async Task A_small_study_is_not_stuck_behind_a_huge_one()
    {
        await using HostedWorker worker = await HostedWorker.StartAsync(slots: 1);
        StudyStatus huge = await worker.SubmitAsync(Planted.Seeds(1, 100_000_000));
        await Wait.UntilAsync(async () => (await worker.Store.LookAsync(huge)).Done > 0);

        await worker.Store.AssertEndsRightAsync(await worker.SubmitAsync(Planted.Seeds(1, 100)));
        Assert.Equal(StudyState.Running, (await worker.Store.LookAsync(huge)).State);
    }

    [Fact]
    public async Task A_higher_priority_takes_the_next_free_slot_though_the_queue_is_full()
    {
        await using HostedWorker worker = await HostedWorker.StartAsync(slots: 1);
        await worker.SubmitAsync([.. Enumerable.Range(1, 9).Select(k => Script.Problem($"hold-{k}"))]);
        await worker.StartOfAsync("hold-1");

        await worker.SubmitAsync(priority: 1, Script.Problem("hold-urgent"));
        worker.Script.Release("hold-1");

        await worker.StartOfAsync("hold-urgent");
        Assert.Empty(worker.Script.Starts("hold-2"));
    }

    [Fact]
    public async Task Runs_that_do_not_fit_in_memory_together_take_turns()
    {
        await using HostedWorker worker = await HostedWorker.StartAsync(slots: 2, memoryBytes: 4000);
        Admission admission = worker.Host.Services.GetRequiredService<Admission>();
        StudyStatus study = await worker.SubmitAsync(Script.Problem("hold-1"), Script.Problem("hold-2"));
        int Started() => worker.Script.Starts("hold-1").Length + worker.Script.Starts("hold-2").Length;

        await Wait.UntilAsync(() => Started() > 0 && admission.IsCongested);
        Assert.Equal(1, Started());

        worker.Script.Release("hold-1");
        worker.Script.Release("hold-2");
        await worker.Store.AssertEndsRightAsync(study);
    }
}
