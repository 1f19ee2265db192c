using System.CommandLine;
using System.Diagnostics;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Peers;
using BatchSolver.Testing;

namespace BatchSolver.Benchmarks;

/// <summary>Warm solves of many variations of a problem, beside cold ones and beside warm HiGHS.</summary>
internal sealed class WarmCommand(ParseResult arguments)
{
    private const string Peer = "highs";

    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(1);

    private static readonly Argument<string[]> Problems = new("problems")
    {
        Description = "Files of the data folder, such as netlib/25fv47, or control with its settings.",
        DefaultValueFactory = _ =>
        [
            "netlib/25fv47", "netlib/80bau3b", "netlib/bnl2", "netlib/degen3", "netlib/ship12l", "netlib/stocfor2",
            "large/ken-07", "large/pds-02", "control",
        ],
    };

    private static readonly Option<string> Method = new("--method")
    {
        Description = "Our method. Default: dual-simplex for files, accelerated for control.",
    };

    private static readonly Option<int> Scenarios = new("--scenarios")
    {
        Description = "How many variations of each problem.",
        DefaultValueFactory = _ => 300,
    };

    private static readonly Option<int> Seed =
        new("--seed") { Description = "Of the variations.", DefaultValueFactory = _ => 1 };
    private static readonly Option<bool> Cpu = new("--cpu") { Description = "Compare processor time." };
    private static readonly Option<string> Data = DataFolder.CreateOption();

    public static Command Create()
    {
        var command = new Command("warm", "Time warm solves beside cold ones and highs. Exits with 1 if they disagree.")
        {
            Problems, Method, Scenarios, Seed, Cpu, Data,
        };
        command.SetAction(arguments =>
        {
            try
            {
                return new WarmCommand(arguments).Run();
            }
            catch (Exception mistake) when (mistake is FormatException or IOException)
            {
                Console.Error.WriteLine($"error: {mistake.Message}");
                return 2;
            }
        });
        return command;
    }

    private int Run()
    {
        if (arguments.GetValue(Scenarios) < 1) throw new FormatException("--scenarios must be at least 1");
        Console.WriteLine(
            "Mean milliseconds a variation. The peer starts from the base or the last solve, as is faster.");
        Console.WriteLine(
            $"{"problem",-32}{"cold",9}{"warm",9}{"its",7}{Peer,9}"
            + $"{"cold/warm",11}{$"{Peer}/warm",12}{"no optimum",12}{"fell back",11}{"disagree",10}");

        var rows = new List<Row>();
        foreach (string name in arguments.GetRequiredValue(Problems))
        {
            Row row = Measure(name);
            rows.Add(row);
            Console.WriteLine(
                $"{name,-32}{row.Cold,9:F3}{row.Warm,9:F3}{row.Iterations,7:F1}{row.Peer,9:F3}{row.Cold / row.Warm,11:F1}"
                + $"{row.Peer / row.Warm,12:F2}{row.WithoutOptimum,12}{row.FellBack,11}{row.Disagreements,10}");
        }

        foreach (IGrouping<string, Row> group in rows.GroupBy(row => row.Method))
        {
            double overCold = Timing.GeometricMean(group.Select(row => row.Cold / row.Warm));
            double overPeer = Timing.GeometricMean(group.Select(row => row.Peer / row.Warm));
            Console.WriteLine($"Warm {group.Key}: {overCold:F1}x as fast as cold, {overPeer:F2}x as warm {Peer}.");
        }

        return rows.Any(row => row.Disagreements > 0) ? 1 : 0;
    }

    private Row Measure(string name)
    {
        bool isControl = name.StartsWith("control", StringComparison.Ordinal);
        var random = new Random(arguments.GetValue(Seed));
        string path = Path.Combine(arguments.GetRequiredValue(Data), $"{name}.mps.gz");
        LinearProgram problem = isControl
            ? ProblemRecipe.Parse(name).Generate()
            : ProblemFile.Read(path, new ReadOptions { Relax = true });
        int count = arguments.GetValue(Scenarios);
        LinearProgram[] variations =
            isControl ? Variations.MovingState(name, count) : Variations.Nudged(problem, count, random);

        // A control loop goes on from its last solve, and a study starts every scenario from the base.
        MethodVariant method =
            AllMethods.Catalog.Parse(arguments.GetValue(Method) ?? (isControl ? "accelerated" : "dual-simplex"));
        Race.WarmUp([method], [problem]);

        // One pass over short solves is over before the runtime has optimised the code that only warm solves use.
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < WarmUpTime;)
            SolveWarm(problem, variations, method, fromBase: !isControl);
        SolveResult[] cold = [.. variations.Select(variation => Solver.SolveWith(variation, method))];
        SolveResult[] warm = SolveWarm(problem, variations, method, fromBase: !isControl);

        MethodVariant peer = AllMethods.Catalog.Parse(Peer);
        double peerTime = Math.Min(
            Milliseconds(SolveWarm(problem, variations, peer, fromBase: true)),
            Milliseconds(SolveWarm(problem, variations, peer, fromBase: false)));
        return new Row(
            method.ToString(), Milliseconds(cold), Milliseconds(warm), peerTime, warm.Average(result => result.Iterations),
            warm.Count(result => result.Status != SolveStatus.Optimal), warm.Count(result => !result.StartedWarm),
            cold.Zip(warm).Count(pair => !Agree(pair.First, pair.Second)));
    }

    private static SolveResult[] SolveWarm(
        LinearProgram problem, LinearProgram[] variations, MethodVariant method, bool fromBase)
    {
        var session = new SolveSession(problem, method);
        _ = fromBase ? session.SolveBase() : session.Solve(problem);
        return [.. variations.Select(variation => session.Solve(variation))];
    }

    private double Milliseconds(SolveResult[] results) =>
        1000 * results.Average(result => arguments.GetValue(Cpu) ? result.CpuSeconds : result.Seconds);

    private static bool Agree(SolveResult cold, SolveResult warm) =>
        cold.Verified && warm.Verified && cold.Status == warm.Status
        && KnownAnswer.RelativeError(warm.Objective ?? 0, cold.Objective ?? 0) <= KnownAnswer.Tolerance;

    private sealed record Row(
        string Method, double Cold, double Warm, double Peer, double Iterations,
        int WithoutOptimum, int FellBack, int Disagreements);
}
