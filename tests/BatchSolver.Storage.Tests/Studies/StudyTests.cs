using System.Security.Cryptography;

namespace BatchSolver.Storage.Tests;

public class StudyTests
{
    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task A_study_is_found_by_id_prefix_name_or_as_the_last(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        StudyQueries studies = test.Store.Studies;
        StudyStatus older = await test.Store.SubmitAsync(TestStudies.Tangent(1));
        StudyStatus newer = await test.Store.SubmitAsync(TestStudies.Tangent(1));

        Assert.Equal(older, await studies.ResolveAsync(older.Id.ToString("N").ToUpperInvariant()));
        Assert.Equal(older, await studies.ResolveAsync(older.Id.ToString()[..11]));
        Assert.Equal(newer, await studies.ResolveAsync("tangent-1"));
        Assert.Equal(newer, await studies.ResolveAsync("last"));
        Assert.Contains(
            "several", (await Assert.ThrowsAsync<StoreException>(() => studies.ResolveAsync("tangent-1", newestOfName: false))).Message);
        foreach (string unknown in (string[])["", "%%%%", older.Id.ToString()[..1], Guid.NewGuid().ToString()])
            Assert.Equal(StoreFault.NotFound, (await Assert.ThrowsAsync<StoreException>(() => studies.ResolveAsync(unknown))).Fault);
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task A_problem_is_stored_once_and_stays_until_its_last_study_is_deleted(Engine engine)
    {
        const string Study = """{ methods: rosen, problems: [{ name: p, format: lp, text: "min\nx\nst\nx >= 1\nend" }] }""";
        await using TestStore test = await TestStore.CreateAsync(engine);
        StudyStatus first = await test.Store.SubmitAsync(Study), second = await test.Store.SubmitAsync(Study);
        Assert.Equal(1, await test.CountAsync("problem_parts"));

        await test.Store.Control.DeleteAsync(first.Id);
        Assert.Equal(StudyState.Finished, (await test.WorkOffAsync(second)).State);

        await test.Store.Control.DeleteAsync(second.Id);
        foreach (string table in (string[])["studies", "results", "traces", "solutions", "tallies", "problems", "problem_parts"])
            Assert.Equal(0, await test.CountAsync(table));
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task Retry_requeues_the_errors_and_nothing_else(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        StudyStatus study = await test.Store.SubmitAsync(TestStudies.Tangent(10));
        while (await test.ClaimNextAsync() is { } lease)
        {
            Jobs.Checkpoint solved = await test.SolveAsync(lease);
            await test.CommitAsync(solved with
            {
                Results = [.. solved.Results.Select(run =>
                    run.Record.Number is 2 or 3 or 4 or 8 ? run with { Record = run.Record with { Status = Lp.SolveStatus.Error } } : run)],
            });
        }

        Assert.Equal(4, await test.Store.Control.RetryAsync(study.Id));

        Assert.Equal([(2, 3), (8, 1)], await test.QueryAsync(
            "SELECT first_run, run_count FROM packs ORDER BY 1", row => (row.Int64(), row.Int64())));
        Assert.Equal(StudyState.Finished, (await test.WorkOffAsync(study)).State);
        Assert.Empty(await ResultAudit.FindFaultsAsync(test.Store, study));
        Assert.Equal(4, await test.CountAsync("runs WHERE attempts = 2"));
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task Parts_make_a_problem_in_any_order_but_only_if_they_have_its_hash(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        ProblemStore problems = test.Store.Problems;
        byte[] content = [1, 2, 3, 4, 5, 6];
        string hash = Convert.ToHexStringLower(SHA256.HashData(content));

        await problems.AddPartAsync(hash, 0, 2, content.AsMemory(0, 3), default);
        await Assert.ThrowsAsync<FormatException>(() => problems.AddPartAsync(hash, 1, 2, new byte[] { 9 }, default));

        await problems.AddPartAsync(hash, 1, 2, content.AsMemory(3), default);
        await problems.AddPartAsync(hash, 1, 2, content.AsMemory(3), default);
        Assert.False(await problems.ContainsAsync(hash));
        await problems.AddPartAsync(hash, 0, 2, content.AsMemory(0, 3), default);
        Assert.Equal(content, await problems.ReadAsync(hash));
    }
}
