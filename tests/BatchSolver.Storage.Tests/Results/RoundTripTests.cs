using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Storage.Jobs;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage.Tests;

public class RoundTripTests
{
    private static readonly double[] Awkward =
        [0.1, -1e-320, double.MaxValue, double.PositiveInfinity, double.NegativeInfinity, double.NaN, 1 / 3.0];

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task Every_field_of_a_result_its_trace_and_its_answer_comes_back_as_it_was(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        RunRecord record = Record() with { Remedies = ["fresh-point", "no-presolve"] };
        TraceEntry[] entries = [.. Enumerable.Range(0, Trace.MaxEntries).Select(Entry)];
        PathPoint[] path = [new(0, 1.5, -2), new(7, 0, 1e300)];
        var answer = new Answer(record.Status)
        {
            Values = Awkward,
            Duals = new[] { 1.0 },
            FarkasRay = new[] { 2.0, 3 },
            UnboundedRay = new[] { 4.0 },
        };

        RunDetail stored = await StoreAndReadAsync(test, record, new Trace(default, 0, entries, path), answer);

        Assert.Equal(record.Remedies, stored.Run.Remedies);
        Assert.Equal(record with { Message = "nul \uFFFD, half \uFFFD, whole 🙂", Remedies = stored.Run.Remedies }, stored.Run);
        Assert.Equal(
            [("fresh-point no-presolve", "because", 0.9, 6_000_000_000, "base", record.ReusedFrom)],
            await test.QueryAsync(
                "SELECT remedies, choice, wall_seconds, peak_memory, warm_start, reused_from FROM runs",
                row => (row.Text(), row.Text(), row.Double(), row.Int64(), row.Text(), row.GuidOrNull())));
        Assert.Equal([9], await test.QueryAsync("SELECT crossed FROM iterations WHERE iteration = 8", row => row.Int32()));
        Assert.Equal(entries, stored.Entries);
        Assert.Equal(path, stored.Path);
        Assert.Equal(
            [Awkward, [1], [], [2, 3], [4]],
            new[] { stored.Answer!.Values, stored.Answer.Duals, stored.Answer.ReducedCosts, stored.Answer.FarkasRay, stored.Answer.UnboundedRay }
                .Select(part => part.ToArray()));
        Assert.InRange(stored.Finished, DateTimeOffset.UtcNow.AddMinutes(-10), DateTimeOffset.UtcNow);

        string query =
            "SELECT iteration, merged, phase, kind, step_length, working_set, released, seconds FROM iterations WHERE iteration = 8";
        Assert.Equal(
            [(8, 2, "optimality", "bound-flip", 3.25, 103, 6, 3.75)],
            await test.QueryAsync(
                query, row => (row.Int64(), row.Int64(), row.Text(), row.Text(), row.Double(), row.Int32(), row.Int32(), row.Double())));
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task Columns_that_never_change_are_stored_once_and_read_in_every_iteration(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        TraceEntry[] entries = [.. Enumerable.Range(1, 3).Select(k => Entry(3) with { Iteration = k, Count = 1 })];

        RunDetail stored = await StoreAndReadAsync(test, Record(), new Trace(default, 0, entries, []));

        Assert.Equal(entries, stored.Entries);
        Assert.Equal([[3.25]], await test.QueryAsync("SELECT step_length FROM traces", row => row.Array<double>()));
        const string Changeless = """
            SELECT count(*) FROM iterations
            GROUP BY phase, kind, objective, infeasibility, step_length, direction_norm, working_set, mu, plane_steps, added, released, crossed,
                     work,
                     seconds, projection_seconds, ratio_test_seconds, plane_step_seconds, refactorization_seconds
            """;
        Assert.Equal([3], await test.QueryAsync(Changeless, row => row.Int64()));
        Assert.Equal(
            [(1, 1), (2, 1), (3, 1)],
            await test.QueryAsync("SELECT iteration, merged FROM iterations ORDER BY 1", row => (row.Int64(), row.Int64())));
    }

    [Fact]
    public async Task The_view_reads_every_bit_of_a_packed_trace()
    {
        await using TestStore test = await TestStore.CreateAsync(Engine.Postgres);
        var random = new Random(1);
        double[] numbers =
        [
            .. Awkward, 0.0, -0.0, double.Epsilon, double.MinValue,
            .. Enumerable.Range(0, 1000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue))),
        ];
        TraceEntry[] entries =
        [
            .. numbers.Select((number, k) => Entry(k) with
            {
                State = Entry(k).State with { Objective = number },
                Work = long.MaxValue - k,
                RatioTestSeconds = k / 1e9,
            }),
        ];

        RunDetail stored = await StoreAndReadAsync(test, Record(), new Trace(default, 0, entries, []));

        Assert.Equal(1, await test.CountAsync("traces WHERE packed IS NOT NULL AND objective IS NULL AND work IS NOT NULL"));
        Assert.Equal(entries, stored.Entries);
        Assert.Equal(
            entries.Select(entry => (entry.Iteration, Bits(entry.State.Objective), entry.Added, entry.Work, entry.RatioTestSeconds)),
            await test.QueryAsync(
                "SELECT iteration, objective, added, work, ratio_test_seconds FROM iterations ORDER BY 1",
                row => (row.Int64(), Bits(row.Double()), (long)row.Int32(), row.Int64(), row.Double())));
    }

    [Theory]
    [InlineData(127, 0.5, false)]
    [InlineData(128, 0.5, true)]
    [InlineData(129, 0, true)]
    [InlineData(135, 1, true)]
    [InlineData(70_001, 0.3, true)]
    public async Task The_library_and_the_view_read_every_bit_of_packed_multipliers(int length, double density, bool isPacked)
    {
        await using TestStore test = await TestStore.CreateAsync(Engine.Postgres);
        var random = new Random(length);
        double[] special = [.. Awkward, -0.0, double.Epsilon];
        double Nonzero(int k) =>
            k % 3 == 0 ? special[k / 3 % special.Length] : BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue));
        double[] Draw() => [.. Enumerable.Range(0, length).Select(k => random.NextDouble() < density ? Nonzero(k) : 0)];
        double[][] vectors = [Draw(), Draw(), Draw()];
        var answer = new Answer(SolveStatus.Optimal) { Values = vectors[0], Duals = vectors[1], ReducedCosts = vectors[2] };

        Answer stored = (await StoreAndReadAsync(test, Record(), new Trace(default, 0, [], []), answer)).Answer!;

        const string Packed = "packed_duals IS NOT NULL AND packed_reduced_costs IS NOT NULL AND duals IS NULL AND reduced_costs IS NULL";
        Assert.Equal(isPacked ? 1 : 0, await test.CountAsync($"solutions WHERE point IS NOT NULL AND {Packed}"));
        double[][][] readings =
        [
            [stored.Values.ToArray(), stored.Duals.ToArray(), stored.ReducedCosts.ToArray()],
            .. await test.QueryAsync<double[][]>(
                "SELECT point, duals, reduced_costs FROM answers", row => [row.Array<double>(), row.Array<double>(), row.Array<double>()]),
        ];
        Assert.Equal(2, readings.Length);
        Assert.All(readings, read => Assert.Equal(vectors.Select(BitsOf), read.Select(BitsOf)));

        static long[] BitsOf(double[] vector) => Array.ConvertAll(vector, Bits);
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task Short_times_keep_every_nanosecond_and_long_ones_seven_digits(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        double[] times = [0, 1e-9, 1234e-9, 0.016_777_215, 0.123_456_789, 98_765.432_1];
        TraceEntry[] entries = [.. times.Select((time, k) => Entry(k) with { ProjectionSeconds = time, RefactorizationSeconds = time })];

        RunDetail stored = await StoreAndReadAsync(test, Record(), new Trace(default, 0, entries, []));

        List<double>[] readings =
        [
            [.. stored.Entries.Select(entry => entry.ProjectionSeconds)],
            await test.QueryAsync("SELECT projection_seconds FROM iterations ORDER BY iteration", row => row.Double()),
            await test.QueryAsync("SELECT refactorization_seconds FROM iterations ORDER BY iteration", row => row.Double()),
        ];
        Assert.All(readings, read => Assert.Equal(times[..4], read[..4]));
        Assert.All(readings, read => Assert.Equal(times, read, (left, right) => Math.Abs(left - right) <= 1e-7 * left));
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task Arrays_of_any_size_share_an_arena_without_overwriting_each_other(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        int[] lengths = [1, 30_000, 7, 32_768, 32_769, 30_001, 150_000, 30_002, 29_999, 3];
        double[][] points = [.. lengths.Select(length => Enumerable.Range(length, length).Select(k => (double)k).ToArray())];
        StudyStatus study = await test.Store.SubmitAsync(TestStudies.Tangent(points.Length));
        await test.ExecuteAsync("UPDATE packs SET state = 'queued'");
        Lease lease = (await test.ClaimNextAsync())!;
        var arena = new ArrayArena();
        RunOutcome[] results =
        [
            .. points.Select((point, run) => new RunOutcome(Record() with { Number = run })
                .WithArrays(new Trace(default, 0, [Entry(run)], []), new Answer(SolveStatus.Optimal) { Values = point }, arena)),
        ];

        await test.CommitAsync(new Checkpoint(lease, lease.Runs, results, 0, null));

        Assert.Equal(points, await test.QueryAsync("SELECT point FROM answers ORDER BY run", row => row.Array<double>()));
        Assert.Equal(
            points.Select((_, run) => Entry(run).State),
            await (await test.Store.ReadResultsAsync(study.Id)).ReadTracesAsync().Select(trace => trace.Entries[0].State).ToListAsync());
    }

    [Theory]
    [MemberData(nameof(TestStore.Engines), MemberType = typeof(TestStore))]
    public async Task Streams_give_runs_traces_and_named_solutions_in_order(Engine engine)
    {
        await using TestStore test = await TestStore.CreateAsync(engine);
        StudyStatus study = await test.WorkOffAsync(await test.Store.SubmitAsync("""
            methods: [modified, accelerated]
            problems:
              - { generate: tangent, variables: 2, constraints: 5, seeds: 2100 }
              - { name: diet, format: lp, text: "min\n2 bread + 3 milk\nst\nenergy: bread + milk >= 3\nend" }
            """));
        StoredResults results = await test.Store.ReadResultsAsync(study.Id);

        Assert.Empty(await ResultAudit.FindFaultsAsync(test.Store, study));
        Assert.Equal([4100, 4101], await results.ReadTracesAsync(problem: 2050).Select(trace => trace.Run.Number).ToListAsync());
        RunSolution last = await results.ReadSolutionsAsync().LastAsync();
        Assert.Equal(["bread", "milk", "energy"], [.. last.ColumnNames!, .. last.RowNames!]);
        Assert.Equal(3, last.Answer.Values.Span[0], 1e-9);
    }

    private static async Task<RunDetail> StoreAndReadAsync(TestStore test, RunRecord record, Trace trace, Answer? answer = null)
    {
        StudyStatus study = await test.Store.SubmitAsync(TestStudies.Tangent(1));
        Lease lease = (await test.ClaimNextAsync())!;
        RunOutcome result = new RunOutcome(record).WithArrays(trace, answer, new ArrayArena());
        await test.CommitAsync(new Checkpoint(lease, lease.Runs, [result], 0, null));
        return (await (await test.Store.ReadResultsAsync(study.Id)).ReadRunAsync(0))!;
    }

    private static long Bits(double number) => double.IsNaN(number) ? -1 : BitConverter.DoubleToInt64Bits(number);

    private static RunRecord Record() => new()
    {
        Number = 0,
        Problem = new ProblemFacts(1, "задача '=1+1'", "family", 2, 3, 5_000_000_000) { Sense = ObjectiveSense.Maximize },
        Method = "accelerated",
        Repeat = 4,
        Status = SolveStatus.IterationLimit,
        Objective = double.NegativeInfinity,
        Verified = true,
        PrimalResidual = 0.1,
        DualResidual = 0.2,
        Gap = null,
        Iterations = 6,
        Updates = 7,
        Work = long.MaxValue,
        Seconds = 0.3,
        CpuSeconds = 0.4,
        Totals = new TraceTotals(8, 9, 0.5, 0.6, 0.7, 0.8),
        SolverVersion = "10.11",
        Worker = new WorkerFacts("first", "machine", "processor", "runtime", "1.2.3", 1, 2),
        Choice = "because",
        WallSeconds = 0.9,
        PeakMemory = 6_000_000_000,
        WarmStart = RunRecord.FromBase,
        ReusedFrom = Guid.Parse("00112233-4455-6677-8899-aabbccddeeff"),
        Attempts = 12,
        Message = "nul \0, half \uD83D, whole 🙂",
    };

    private static TraceEntry Entry(int k) => new()
    {
        Iteration = 2 * (k + 1),
        Count = 2,
        State = new IterationState(
            (Phase)(1 + (k % 2)), (StepKind)(k % 4), Awkward[k % Awkward.Length], k + 0.125, k + 0.25, k + 0.5, 100 + k, -k - 1),
        PlaneSteps = k % 3,
        Added = k,
        Released = 2 * k,
        Crossed = 3 * k,
        Work = 5_000_000_000 + k,
        ProjectionSeconds = 0.25,
        RatioTestSeconds = 0.5,
        PlaneStepSeconds = 1,
        RefactorizationSeconds = 2,
    };
}
