using System.CommandLine;
using BatchSolver.Studies.Definition;
using MathNet.Numerics.Statistics;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>
/// What the queue and the database cost: against no system at all on longer solves, and against the obvious one on tiny solves.
/// </summary>
internal static class ThroughputCommand
{
    private const double ShortestSolve = 0.005;

    private static readonly int Cores = Environment.ProcessorCount;

    public static Command Create()
    {
        var only = new Option<string>("--only") { Description = "One of the cases." };
        var seconds =
            new Option<double>("--seconds") { Description = "About how long each measurement lasts.", DefaultValueFactory = _ => 10 };
        var rounds =
            new Option<int>("--rounds") { Description = "Measurements of each, taken in turns. All count.", DefaultValueFactory = _ => 6 };
        var command = new Command("throughput", "The cluster against a bare loop and a bare consumer, and two workers against one.")
        {
            only.AcceptOnlyFromAmong("dense", "sparse", "tiny"), seconds, rounds,
        };
        command.SetAction(async (parsed, _) =>
        {
            var verdicts = new Verdicts();
            bool Wants(string name) => (parsed.GetValue(only) ?? name) == name;
            (double length, int count) = (parsed.GetValue(seconds), parsed.GetValue(rounds));
            if (Wants("dense")) await LongerSolvesAsync(verdicts, Dense, target: 0.92, length, count);
            if (Wants("sparse")) await LongerSolvesAsync(verdicts, Sparse, target: 0.85, length, count);
            if (Wants("tiny")) await TinySolvesAsync(verdicts, length, count);
            return verdicts.ExitCode;
        });
        return command;
    }

    private static string Dense(int size, long runs) => TestStudies.Tangent(runs, size, 10 * size);

    // Many cheap iterations, and so the longest traces that a solve of its length makes.
    private static string Sparse(int size, long runs) => $$"""
        methods: dual-simplex
        problems: { generate: planted, variables: {{10 * size}}, constraints: {{5 * size}}, density: {{0.6 / size:F4}}, seeds: {{runs}} }
        """;

    private static async Task LongerSolvesAsync(
        Verdicts verdicts, Func<int, long, string> family, double target, double seconds, int rounds)
    {
        // The smallest size whose solves take long enough, on this machine and with today's solver.
        int size = 40;
        string Study(double runs) => family(size, (long)runs);
        for (int warming = 0; warming < 5; warming++) BareLoop.Measure(Study(200), Cores);
        (double rate, double solve) = (0, 0);
        while (((rate, solve) = BareLoop.Measure(Study(100), Cores)).solve < ShortestSolve) size += 5 * (solve < ShortestSolve / 2 ? 3 : 1);

        var plan = new StudyPlan(TestStudies.Parse(Study(1)).Definition);
        Console.WriteLine(
            $"{plan.Run(0).Method} on {plan.Problem(0).Label}: {BareLoop.Solve(plan, 0).Iterations} iterations; "
            + $"{1000 * solve:F1} ms a solve, full traces, {Cores} cores");
        string study = Study(rate * seconds);
        (double loop, double one, double two) = await CompareAsync(
            "bare loop", () => Task.FromResult(BareLoop.Measure(study, Cores).RunsPerSecond), study, Study(rate * seconds / 2), rounds);
        string finding = $"of the bare loop: {one / loop:P0} with one worker, {two / loop:P0} with two";
        verdicts.Check(Math.Min(one, two) >= target * loop, finding, $"{100 * target:F0}%");
    }

    private static async Task TinySolvesAsync(Verdicts verdicts, double seconds, int rounds)
    {
        Console.WriteLine($"tangent 8 x 80, full traces, {Cores} cores");
        await using TestServers servers = await TestServers.CreateAsync();
        var consumer = new BareConsumer(servers);
        double rate = await consumer.MeasureAsync(TestStudies.Tangent(8000));
        string bare = TestStudies.Tangent((long)(rate * seconds / 2)), study = TestStudies.Tangent((long)(3 * rate * seconds));
        (double baseline, double one, double two) =
            await CompareAsync("bare consumer", () => consumer.MeasureAsync(bare), study, study, rounds);
        verdicts.Check(
            Math.Min(one, two) >= 3 * baseline,
            $"times the bare consumer: {one / baseline:F1} with one worker, {two / baseline:F1} with two", "3");
    }

    private static async Task<(double Baseline, double OneWorker, double TwoWorkers)> CompareAsync(
        string baselineName, Func<Task<double>> baseline, string study, string shorterStudy, int rounds)
    {
        int half = Math.Max(1, Cores / 2);
        await using Fleet whole = await Fleet.StartAsync(1, Cores, shorterStudy);
        await using Fleet pair = await Fleet.StartAsync(2, half, shorterStudy);
        await using Fleet single = await Fleet.StartAsync(1, half, shorterStudy);
        List<double>[] rates = await TakeTurnsAsync(
            rounds, baseline, () => whole.MeasureAsync(study), () => pair.MeasureAsync(study), () => single.MeasureAsync(shorterStudy));

        string[] names = [baselineName, $"1 worker, {Cores} slots", $"2 workers, {half} each", "1 such worker alone"];

        // Every round of a measurement has the same runs, so this is all its runs over all its time.
        double[] overall = [.. rates.Select(all => all.HarmonicMean())];
        foreach ((int k, string name) in names.Index())
        {
            double[] ratios = [.. rates[k].Zip(rates[0], (rate, bare) => rate / bare)];
            string spread = k == 0 ? "" : $"; by round {ratios.Min():F2} to {ratios.Max():F2} of the first, median {ratios.Median():F2}";
            Console.WriteLine($"  {name,-24}{overall[k],10:N0} runs/s{spread}");
        }

        Console.WriteLine($"  two workers give {overall[2] / overall[3]:F2} times one");
        return (overall[0], overall[1], overall[2]);
    }

    // The order is reversed every other round, so that a machine whose speed drifts favours none of them.
    private static async Task<List<double>[]> TakeTurnsAsync(int rounds, params Func<Task<double>>[] measurements)
    {
        List<double>[] rates = [.. measurements.Select(_ => new List<double>())];
        for (int round = 0; round < rounds; round++)
        {
            foreach ((int k, Func<Task<double>> measure) in round % 2 == 0 ? measurements.Index() : measurements.Index().Reverse())
                rates[k].Add(await measure());
        }

        return rates;
    }
}
