using BatchSolver.Storage.Jobs;

namespace BatchSolver.Storage.Tests;

public class DispatchTests
{
    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task The_window_is_bounded_by_the_slots_whatever_the_size_of_the_study(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        await test.Store.SubmitAsync(TestStudies.Tangent(100_000_000));
        await test.ExecuteAsync("UPDATE studies SET run_seconds = 0.01");

        List<QueuedPack>[] rounds =
            await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => Task.Run(() => test.Store.Outbox.FillWindowAsync(null, default))));

        Assert.Equal(4, rounds.Sum(round => round.Count));
        Assert.Equal(5, await test.CountAsync("packs"));
        Assert.Equal(100_000_000, await test.Store.Studies.CountBacklogAsync());
        Assert.Empty(await test.Store.Outbox.TakeOverdueAsync(null, TimeSpan.FromMinutes(10), starved: true, default));

        await test.ExecuteAsync($"UPDATE packs SET queued_at = {test.Store.Database.FromNow(-TestStore.Term)}");
        Assert.Equal(4, (await test.Store.Outbox.TakeOverdueAsync(null, TimeSpan.FromMinutes(10), starved: true, default)).Count);
        Assert.Empty(await test.Store.Outbox.TakeOverdueAsync(null, TimeSpan.FromMinutes(10), starved: true, default));
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task A_pack_that_a_later_one_has_overtaken_is_sent_again_though_no_worker_is_idle(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        await test.Store.SubmitAsync(TestStudies.Tangent(50));
        List<QueuedPack> packs = await test.Store.Outbox.FillWindowAsync(null, default);
        foreach ((int place, QueuedPack pack) in packs.Index())
        {
            await test.ExecuteAsync(
                $"UPDATE packs SET queued_at = {test.Store.Database.FromNow(TimeSpan.FromHours(place - 9))} WHERE id = {pack.Id}");
        }

        Task<List<QueuedPack>> OverdueAsync() => test.Store.Outbox.TakeOverdueAsync(null, TimeSpan.FromSeconds(1), starved: false, default);
        Assert.Empty(await OverdueAsync());

        await test.Store.Leases.ClaimAsync(packs[1].Id, test.Worker, TestStore.Term, default);

        Assert.Equal([packs[0]], await OverdueAsync());
        Assert.Empty(await OverdueAsync());
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task A_large_study_sends_one_run_a_slot_and_then_whole_packs_and_no_lower_priority_slips_in(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        await test.Store.SubmitAsync(TestStudies.Tangent(5, priority: -1));
        await test.Store.SubmitAsync(TestStudies.Tangent(100_000));

        Assert.Equal([1], await FillAsync(test));
        await test.ExecuteAsync($"UPDATE packs SET queued_at = {test.Store.Database.FromNow(TestStore.Term)} WHERE state = 'queued'");
        Lease probe = (await test.ClaimNextAsync())!;
        Assert.Empty(await FillAsync(test));

        await test.CommitAsync(await test.SolveAsync(probe, runSeconds: 0.01));
        Assert.Equal([100, 100, 100, 100], await FillAsync(test));
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task A_large_study_goes_on_where_its_first_run_is_long_or_lost(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        await test.Store.SubmitAsync(TestStudies.Tangent(100_000));
        await test.ClaimNextAsync();

        await test.ExecuteAsync($"UPDATE packs SET queued_at = {test.Store.Database.FromNow(-TestStore.Term)} WHERE state = 'leased'");

        Assert.Equal([1], await FillAsync(test));
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task A_slow_first_run_counts_for_one_run_of_the_estimate(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        await test.Store.SubmitAsync(TestStudies.Tangent(1000));
        await test.CommitAsync(await test.SolveAsync((await test.ClaimNextAsync())!, runSeconds: 0.1));

        Lease pack = (await test.ClaimNextAsync())!;
        await test.CommitAsync(await test.SolveAsync(pack, runSeconds: 0.001));

        Assert.Equal(10, pack.Runs.Count);
        Assert.Equal(0.01, (await test.QueryAsync("SELECT run_seconds FROM studies", row => row.Double())).Single(), 1e-12);
    }

    [Theory]
    [InlineData(200, 30)]
    [InlineData(3200, 99)]
    public void An_early_estimate_is_trusted_only_for_a_small_share_of_the_study(long total, long runs) =>
        Assert.Equal(runs, PackCutter.Cut(Study(1, 1e-5, done: 2, total: total), new RunRange(0, total), slots: 2).Count);

    [Fact]
    public void Studies_of_one_priority_get_equal_time_however_long_their_runs_are()
    {
        Contender[] studies =
            [Study(1, runSeconds: 0.001), Study(2, runSeconds: 10), Study(3, runSeconds: 0.1), Study(4, 0.001, priority: -1)];
        var seconds = new double[studies.Length];

        for (int pack = 0; pack < 5000; pack++)
        {
            Contender next = PackCutter.Next(studies);
            seconds[next.Number - 1] += PackCutter.Cut(next, new RunRange(0, next.Total), slots: 2).Count * next.RunSeconds!.Value;
        }

        Assert.All(seconds[..3], share => Assert.Equal(seconds[0], share, tolerance: 10.01));
        Assert.Equal(0, seconds[3]);
    }

    [Theory]
    [InlineData(null, 0, 1)]
    [InlineData(1e-5, 5000, 498)]
    [InlineData(0.005, 5000, 198)]
    [InlineData(0.5, 5000, 2)]
    [InlineData(3600.0, 5000, 1)]
    [InlineData(0.005, 9_999_800, 48)]
    [InlineData(0.005, 9_999_990, 18)]
    public void A_pack_holds_a_second_of_whole_problems_and_less_at_both_ends(double? runSeconds, long done, long runs) =>
        Assert.Equal(runs, PackCutter.Cut(Study(1, runSeconds, done: done), new RunRange(0, 1000), slots: 2).Count);

    // A window of packs is cut long before the first of them is done.
    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    public void All_slots_end_a_study_together(int slots)
    {
        Contender study = Study(1, runSeconds: 0.005);
        var busyUntil = new long[slots];
        for (var ready = new RunRange(study.Total - 9_850, study.Total); !ready.IsEmpty;)
        {
            RunRange pack = PackCutter.Cut(study, ready, slots);
            busyUntil[busyUntil.IndexOf(busyUntil.Min())] += pack.Count;
            ready = ready with { First = pack.End };
        }

        Assert.InRange(busyUntil.Max() - busyUntil.Min(), 0, 12);
    }

    private static async Task<IEnumerable<int>> FillAsync(TestStore test) =>
        (await test.Store.Outbox.FillWindowAsync(null, default)).Select(pack => pack.Runs);

    private static Contender Study(int number, double? runSeconds, int priority = 0, long done = 5000, long total = 10_000_000) => new()
    {
        Number = number,
        Id = Guid.NewGuid(),
        Priority = priority,
        Total = total,
        Done = done,
        RunsPerProblem = 3,
        RunSeconds = runSeconds,
        ServedSeconds = 0,
        TraceParent = null,
    };
}
