using BatchSolver.Lp;
using BatchSolver.Storage;
using BatchSolver.Storage.Connections;

namespace BatchSolver.Worker.Tests;

/// <summary>Real worker processes that are killed, frozen and stopped.</summary>
public class WorkerFaultTests
{
    private const int LeaseSeconds = 4;

    /// <summary>Where a test must show that nobody waited for a lease to run out.</summary>
    private const int EndlessLease = 3600;

    [Fact]
    public async Task The_runs_of_a_killed_worker_go_to_another()
    {
        await using ScriptedCluster cluster = await ScriptedCluster.CreateAsync(on: null, LeaseSeconds);
        ChildProcess victim = cluster.StartWorker(slots: 2);
        StudyStatus study = await cluster.SubmitAsync(Planted.Seeds(1, 200), Script.Problem("hold"), Planted.Seeds(201, 3000));
        await Wait.UntilAsync(() => cluster.Script.Starts("hold").Length == 1);

        victim.Kill();
        await victim.ExitAsync();
        cluster.Script.Release("hold");
        ChildProcess heir = cluster.StartWorker(slots: 2);

        await cluster.AssertEndsRightAsync(study);
        RunDetail held = await cluster.ReadRunAsync(study, 200);
        Assert.Equal([victim.Id, heir.Id], cluster.Script.Starts("hold"));
        Assert.Equal(2, held.Run.Attempts);
        Assert.Equal(6, held.Run.Objective!.Value, 1e-9);
        Assert.Equal(("lost", $"{Environment.MachineName}:{victim.Id}"), held.EarlierAttempts.Select(
            attempt => (attempt.Outcome, attempt.Worker)).Single());
    }

    [Fact]
    public async Task A_worker_that_thaws_after_its_lease_cannot_overwrite_and_works_on()
    {
        await using ScriptedCluster cluster = await ScriptedCluster.CreateAsync(on: null, LeaseSeconds);
        ChildProcess frozen = cluster.StartWorker();
        StudyStatus study = await cluster.SubmitAsync(Script.Problem("hold"), Planted.Seeds(1, 300));
        await Wait.UntilAsync(() => cluster.Script.Starts("hold").Length == 1);

        frozen.Freeze();
        ChildProcess heir = cluster.StartWorker();
        await Wait.UntilAsync(() => cluster.Script.Starts("hold").Length == 2);
        cluster.Script.Release("hold");
        await cluster.Store.EndOfAsync(study);
        heir.Terminate();
        frozen.Thaw();
        await Wait.UntilAsync(() => frozen.Error.Contains("is gone", StringComparison.Ordinal));

        await cluster.AssertEndsRightAsync(study);
        Assert.EndsWith($":{heir.Id}", (await cluster.ReadRunAsync(study, 0)).Run.Worker!.Name);
        await heir.SucceedAsync();
        await cluster.AssertEndsRightAsync(await cluster.SubmitAsync(Planted.Seeds(1, 20)));
    }

    [Fact]
    public async Task A_worker_frozen_in_the_middle_of_a_commit_blocks_nobody()
    {
        await using ScriptedCluster cluster = await ScriptedCluster.CreateAsync(on: null, LeaseSeconds);
        await cluster.Store.PrepareAsync();
        ChildProcess frozen = cluster.StartWorker();
        StudyStatus study;

        // With the traces locked, the first commit stops after it has taken its pack and written its results.
        await using (Session obstacle = await cluster.Store.Database.WriteAsync(default))
        {
            await obstacle.ExecuteAsync($"LOCK TABLE traces");
            study = await cluster.SubmitAsync(Planted.Seeds(1, 100));
            await Wait.UntilAsync(() => cluster.Servers.QueryAsync<bool>(
                "SELECT count(*) > 0 FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'COPY traces%'"));
            frozen.Freeze();
        }

        cluster.StartWorker();
        await cluster.Store.EndOfAsync(study);
        frozen.Thaw();
        await Wait.UntilAsync(() => frozen.Error.Contains("is gone", StringComparison.Ordinal));
        await cluster.AssertEndsRightAsync(study);
    }

    // A long recovery looks like this: the server has been up for more than a lease when it first lets anybody in.
    [Fact]
    public async Task A_worker_that_had_to_wait_for_the_database_gives_the_others_a_full_lease()
    {
        await using ScriptedCluster cluster = await ScriptedCluster.CreateAsync(on: null, LeaseSeconds);
        ChildProcess silent = cluster.StartWorker();
        StudyStatus study = await cluster.SubmitAsync(Script.Problem("hold"));
        await Wait.UntilAsync(() => cluster.Script.Starts("hold").Length == 1);
        silent.Kill();
        await silent.ExitAsync();
        await cluster.Servers.QueryAsync<object>("UPDATE packs SET lease_until = now() - interval '1 minute'");
        cluster.Script.Release("hold");

        await cluster.Servers.AllowConnectionsAsync(false);
        ChildProcess late = cluster.StartWorker();
        await Wait.UntilAsync(() => late.Error.Contains("Waiting for the database", StringComparison.Ordinal));
        await cluster.Servers.AllowConnectionsAsync(true);

        await cluster.AssertEndsRightAsync(study);
        TimeSpan grace =
            await cluster.Servers.QueryAsync<TimeSpan>("SELECT (SELECT ended_at FROM attempts) - max(started_at) FROM workers");
        Assert.InRange(grace.TotalSeconds, LeaseSeconds - 1, double.MaxValue);
    }

    [Fact]
    public async Task A_run_that_kills_every_worker_ends_as_an_error_after_three_and_no_other_is_blamed()
    {
        await using ScriptedCluster cluster = await ScriptedCluster.CreateAsync(on: null, LeaseSeconds);
        StudyStatus study = await cluster.SubmitAsync(Planted.Seeds(1, 150), Script.Problem("crash"), Planted.Seeds(151, 600));
        ChildProcess worker = cluster.StartWorker(slots: 2);
        await Wait.UntilAsync(async () =>
        {
            if (worker.HasExited) worker = cluster.StartWorker(slots: 2);
            return (await cluster.Store.LookAsync(study)).HasEnded;
        });

        await cluster.AssertEndsRightAsync(study, errors: 1);
        RunDetail poison = await cluster.ReadRunAsync(study, 150);
        Assert.Equal(3, cluster.Script.Starts("crash").Distinct().Count());
        Assert.Equal((SolveStatus.Error, 3), (poison.Run.Status, poison.Run.Attempts));
        Assert.Contains("lost 3 times", poison.Run.Message);
        Assert.Equal(["lost", "lost", "lost"], poison.EarlierAttempts.Select(attempt => attempt.Outcome));
    }

    [Fact]
    public async Task A_worker_told_to_stop_hands_its_runs_back_at_once()
    {
        await using ScriptedCluster cluster = await ScriptedCluster.CreateAsync(on: null, EndlessLease);
        ChildProcess leaver = cluster.StartWorker();
        StudyStatus study = await cluster.SubmitAsync(Planted.Seeds(1, 100), Script.Problem("hold"), Planted.Seeds(101, 300));
        await Wait.UntilAsync(() => cluster.Script.Starts("hold").Length == 1);

        leaver.Terminate();
        await leaver.SucceedAsync();
        Assert.Empty(await cluster.Store.Studies.GetActiveRunsAsync(study));
        Assert.Equal(WorkerState.Stopped, (await cluster.Store.Workers.ListAsync()).Single().State);

        cluster.Script.Release("hold");
        cluster.StartWorker();
        await cluster.AssertEndsRightAsync(study);
        Assert.Equal("handed-back", (await cluster.ReadRunAsync(study, 100)).EarlierAttempts.Single().Outcome);
        Assert.Equal(1, await cluster.Servers.QueryAsync<long>("SELECT count(*) FROM runs WHERE attempts > 1"));
    }

    [Fact]
    public async Task Several_workers_migrate_an_empty_database_at_once()
    {
        await using ScriptedCluster cluster = await ScriptedCluster.CreateAsync(on: null, EndlessLease);
        ChildProcess[] workers;

        // Holding their lock until all have found the database empty makes the race certain.
        await using (Session holder = await cluster.Store.Database.ControlAsync(default))
        {
            await holder.ExecuteAsync($"SET LOCAL idle_in_transaction_session_timeout = 0");
            workers = [cluster.StartWorker(), cluster.StartWorker(), cluster.StartWorker()];
            await Wait.UntilAsync(() => cluster.Servers.QueryAsync<bool>(
                "SELECT count(*) = 3 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'"));
        }

        await Wait.UntilAsync(() => workers.All(worker => worker.Error.Contains("joined", StringComparison.Ordinal)));
        Assert.All(workers, worker => Assert.DoesNotContain("Waiting for the database", worker.Error));
        await cluster.AssertEndsRightAsync(await cluster.SubmitAsync(Planted.Seeds(1, 300)));
    }
}
