using System.Text;
using BatchSolver.Lp;
using BatchSolver.Storage.Archives;
using BatchSolver.Storage.Jobs;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Exports;
using BatchSolver.Studies.Reports;

namespace BatchSolver.Storage.Tests;

public class ArchiveTests
{
    private static readonly string[] Tables =
    [
        "studies", "packs", "results", "traces", "solutions", "attempts", "tallies", "problems", "problem_parts", "study_problems",
        "problem_tags", "worker_solvers", "workers WHERE stopped_at IS NOT NULL",
    ];

    [Theory]
    [InlineData(Engine.Sqlite, Engine.Postgres)]
    [InlineData(Engine.Postgres, Engine.Sqlite)]
    public async Task An_imported_study_has_the_same_exports_and_the_same_report(Engine from, Engine to)
    {
        await using TestStore source = await TestStore.CreateAsync(from), target = await TestStore.CreateAsync(to);
        StudyStatus earlier = (await source.FinishAsync(TestStudies.Tangent(2, 2, 4, "simplex"))).Status;
        StudyStatus study = await ReuseTests.ReuseAsync(source, earlier, FilterTests.Plans);
        await source.ClaimNextAsync();
        await source.LoseLeasesAsync();
        source.Revise = run => run with
        {
            Status = run.Number == 5 ? SolveStatus.Error : run.Status,
            Message = "naïve, \"quoted\"",
            Remedies = ["first", "second"],
            Gap = 1e-320,
        };
        study = await source.WorkOffAsync(study);

        StudyStatus imported = await ImportAsync(target, await ExportAsync(source, study));

        Assert.Equal((study.Id, StudyState.Finished), (imported.Id, imported.State));
        Assert.Equal((30, 1, 2), (imported.Done, imported.Errors, imported.Reused));
        Assert.Equal(study.Statuses, imported.Statuses);
        Assert.Equal(await OutputsAsync(source, study), await OutputsAsync(target, study));
        Assert.Equal("lost", (await (await target.Store.ReadResultsAsync(study.Id)).ReadRunAsync(0))!.EarlierAttempts.Single().Outcome);
        Assert.Equal(30, (await new ResultFeedTests.Follower(target, imported).CatchUpAsync()).Count);
        Assert.Equal(24, await target.CountAsync("tags"));
        Assert.Equal(1, await target.Store.Workers.CountSharedSlotsAsync());
    }

    [Fact]
    public async Task Packed_traces_and_multipliers_survive_reuse_and_a_move_to_a_database_that_packs_none()
    {
        const string LongSolves = """
            methods: [dual-simplex, accelerated]
            problems: { generate: planted, variables: 400, constraints: 200, density: 0.02, seeds: 1 }
            """;
        await using TestStore source = await TestStore.CreateAsync(Engine.Postgres);
        await using TestStore target = await TestStore.CreateAsync(Engine.Sqlite);
        StudyStatus study = await ReuseTests.ReuseAsync(source, (await source.FinishAsync(LongSolves)).Status, LongSolves);

        await ImportAsync(target, await ExportAsync(source, study));

        Assert.Equal(4, await source.CountAsync("traces WHERE packed IS NOT NULL"));
        Assert.Equal(4, await source.CountAsync("solutions WHERE packed_duals IS NOT NULL AND packed_reduced_costs IS NOT NULL"));
        Assert.Equal(await OutputsAsync(source, study), await OutputsAsync(target, study));
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task An_unfinished_study_arrives_paused_and_can_be_finished(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        StudyStatus study = await test.Store.SubmitAsync(TestStudies.Tangent(20));
        await test.ClaimNextAsync();
        Lease second = (await test.ClaimNextAsync())!;
        await test.CommitAsync(await test.SolveAsync(second));
        byte[] archive = await ExportAsync(test, study);
        Assert.Equal(StoreFault.Conflict, (await Assert.ThrowsAsync<StoreException>(() => ImportAsync(test, archive))).Fault);
        await test.Store.Control.DeleteAsync(study.Id);

        StudyStatus imported = await ImportAsync(test, archive);

        Assert.Equal((StudyState.Paused, 1), (imported.State, imported.Done));
        await test.Store.Control.ResumeAsync(study.Id);
        Assert.Empty(await ResultAudit.FindFaultsAsync(test.Store, await test.WorkOffAsync(imported)));
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task An_archive_that_is_cut_changed_extended_or_too_large_leaves_nothing_behind(Engine engine)
    {
        await using TestStore source = await TestStore.CreateAsync(Engine.Sqlite), target = await TestStore.CreateAsync(
            engine);
        string padding = new('x', 3 * ArchiveFormat.FrameBytes / 4);
        source.Revise = run => run.Number % 10 == 0 ? run with { Message = padding } : run;
        byte[] archive = await ExportAsync(source, (await source.FinishAsync(FilterTests.Plans)).Status);
        var random = new Random(1);
        int end = archive.Length;
        int[] places =
            [0, 20, 22, 25, 29, end - 41, end - 40, end - 1, .. Enumerable.Range(0, 6).Select(_ => random.Next(end))];

        foreach (int place in places)
        {
            byte[] changed = [.. archive];
            changed[place] ^= 0x40;
            await RefusalOfAsync(target, changed);
            Assert.Contains(
                place > 20 ? "truncated" : "not an archive", await RefusalOfAsync(target, archive[..place]));
        }

        Assert.Contains("follows the end", await RefusalOfAsync(target, [.. archive, 0]));
        Assert.Contains(
            "upgrade batchsolver", await RefusalOfAsync(target, [.. "BatchSolver archive 2"u8, .. archive[21..]]));
        Assert.Contains(
            "unpacks to more than", await RefusalOfAsync(target, archive, mostBytes: 2 * ArchiveFormat.FrameBytes));
        Assert.Equal(30, (await ImportAsync(target, archive)).Done);
    }

    [Theory]
    [InlineData("UPDATE results SET run = 30 WHERE run = 29")]
    [InlineData("UPDATE results SET method = 'rosen' WHERE run = 3")]
    [InlineData("UPDATE results SET status = 'splendid' WHERE run = 3")]
    [InlineData("UPDATE results SET worker = 77 WHERE run = 3")]
    [InlineData("DELETE FROM results WHERE run = 3")]
    [InlineData("UPDATE problem_parts SET content = zeroblob(length(content))")]
    public async Task An_archive_with_good_checksums_must_still_make_sense(string corruption)
    {
        await using TestStore source = await TestStore.CreateAsync(Engine.Sqlite), target = await TestStore.CreateAsync(
            Engine.Postgres);
        StudyStatus study = (await source.FinishAsync(FilterTests.Plans)).Status;
        await source.ExecuteAsync(corruption);

        Assert.Contains("damaged", await RefusalOfAsync(target, await ExportAsync(source, study)));
    }

    private static async Task<byte[]> ExportAsync(TestStore test, StudyStatus study)
    {
        using var archive = new MemoryStream();
        await test.Store.Archives.ExportAsync(study.Id, archive);
        return archive.ToArray();
    }

    private static Task<StudyStatus> ImportAsync(
        TestStore test, byte[] archive, long mostBytes = StudyArchives.DefaultMostBytes) =>
        test.Store.Archives.ImportAsync(new MemoryStream(archive), "study.archive", mostBytes);

    private static async Task<string> RefusalOfAsync(
        TestStore test, byte[] archive, long mostBytes = StudyArchives.DefaultMostBytes)
    {
        StoreException refusal = await Assert.ThrowsAsync<StoreException>(() => ImportAsync(test, archive, mostBytes));
        Assert.Equal(StoreFault.Invalid, refusal.Fault);
        Assert.StartsWith("study.archive: ", refusal.Message);
        foreach (string table in Tables) Assert.Equal((table, 0), (table, await test.CountAsync(table)));
        return refusal.Message;
    }

    private static async Task<string> OutputsAsync(TestStore test, StudyStatus study)
    {
        StoredResults results = await test.Store.ReadResultsAsync(study.Id);
        using var output = new MemoryStream();
        await Export.RunsAsync(results, output, ExportFormat.Csv);
        await Export.IterationsAsync(results, output, ExportFormat.Csv);
        await Export.SolutionsAsync(results, output, ExportFormat.Csv);
        await Report.WriteAsync(await StudyAnalysis.ReadAsync(results), output, ReportFormat.Markdown);
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
