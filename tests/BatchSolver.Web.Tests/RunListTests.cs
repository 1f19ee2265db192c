using BatchSolver.Lp;
using BatchSolver.Storage;
using BatchSolver.Storage.Browsing;
using BatchSolver.Storage.Connections;
using BatchSolver.Studies.Results;

namespace BatchSolver.Web.Tests;

/// <summary>Paging through the database gives what sorting and filtering all runs in memory gives.</summary>
public sealed class RunListTests
{
    // The search for "x2" matches so many separate stretches of runs that it needs several statements.
    private static readonly string Study = $$"""
        methods: [modified, accelerated, steered]
        problems:
          - { generate: tangent, variables: [{{string.Join(", ", Enumerable.Range(1, 210))}}], constraints: [1, 2], seed: 5 }
          - { generate: packing, variables: 3, constraints: 4, seeds: 12 }
        limits: { iterations: 2 }
        trace: off
        """;

    private static readonly (RunQuery Query, Func<RunRecord, bool> Keeps)[] Filters =
    [
        (new(), _ => true),
        (new() { Method = "accelerated" }, run => run.Method == "accelerated"),
        (new() { Statuses = [SolveStatus.Error, SolveStatus.IterationLimit] }, run =>
            run.Status is SolveStatus.Error or SolveStatus.IterationLimit),
        (new() { Search = "X2", Method = "modified" }, run =>
            run.Problem.Label.Contains("x2", StringComparison.Ordinal) && run.Method == "modified"),
        (new() { Search = "pack seed 1" }, run => run.Problem.Label == "packing 3x4 seed 1"),
        (new() { Search = "packing steer error" }, run => run.Problem.Family == "packing" && run.Method == "steered"),
        (new() { Search = "%' OR 1=1 --" }, _ => false),
    ];

    [Theory]
    [InlineData("SQLite")]
    [InlineData("PostgreSQL")]
    public async Task Every_filter_and_order_pages_forward_and_back(string database)
    {
        await using TestServers? servers = database == "SQLite" ? null : await TestServers.CreateAsync(broker: false);
        await using Site site = await Site.StartAsync(database: servers?.Database);
        site.Steered.Failure = "broken";
        var browser = new StudyBrowser(site.Store);
        StoredResults study = (await browser.FindAsync(Guid.Parse((await site.FinishAsync(Study)).Split('/')[^1])))!;

        // As a peer leaves them when it claims an optimum at a point that is not finite.
        await using (Session session = await site.Store.Database.WriteAsync(default))
        {
            Assert.NotEqual(0, await session.ExecuteAsync($"UPDATE results SET objective = NULL WHERE status = 'optimal' AND run % 5 = 0"));
            await session.CommitAsync();
        }

        List<RunRecord> all = await study.ReadRunsAsync().ToListAsync();

        foreach ((int place, (RunQuery filter, Func<RunRecord, bool> keeps)) in Filters.Index())
        {
            foreach (RunOrder order in Enum.GetValues<RunOrder>())
            {
                RunQuery query =
                    filter with { Order = order, Descending = (place + (int)order) % 2 == 1, Limit = Math.Max(2, all.Count(keeps) / 4) };
                IEnumerable<long> ascending = all.Where(keeps).OrderBy(run => KeyOf(run, query)).ThenBy(run => run.Number)
                    .Select(run => run.Number);
                long[] expected = [.. query.Descending ? ascending.Reverse() : ascending];

                List<RunPage> pages = [await browser.ListRunsAsync(study, query)];
                while (pages[^1].Next is { } next) pages.Add(await browser.ListRunsAsync(study, query with { After = next }));

                Assert.Equal(expected, pages.SelectMany(Numbers));
                Assert.Equal((expected.Length, null), (pages[0].Total, pages[0].Previous));
                foreach ((RunPage earlier, RunPage later) in pages.Zip(pages.Skip(1)))
                    Assert.Equal(Numbers(earlier), Numbers(await browser.ListRunsAsync(study, query with { Before = later.Previous })));
            }
        }
    }

    private static IEnumerable<long> Numbers(RunPage page) => page.Runs.Select(run => run.Number);

    private static double KeyOf(RunRecord run, RunQuery query) => query.Order switch
    {
        RunOrder.Seconds => run.Seconds,
        RunOrder.Iterations => run.Iterations,
        RunOrder.Updates => run.Updates,
        RunOrder.Objective => run.Objective ?? (query.Descending ? double.MinValue : double.MaxValue),
        _ => run.Number,
    };
}
