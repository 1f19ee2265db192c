using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Studies.Results;
using BatchSolver.Worker;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>Seconds a run.</summary>
/// <param name="Solve">An unwatched solve, as its result reports it.</param>
/// <param name="TraceOnClock">What a trace adds to that.</param>
/// <param name="Run">An unwatched solve with its verification, from call to return.</param>
/// <param name="Trace">What a trace adds to that.</param>
/// <param name="Telemetry">The run's span and metrics.</param>
internal sealed record WatchingCost(double Solve, double TraceOnClock, double Run, double Trace, double Telemetry);

/// <summary>Solves with and without a trace by turns, and reports the traced runs as a worker does: a pack at a time.</summary>
internal sealed class WatchedRuns(LinearProgram[] problems, MethodVariant method, WorkerMetrics metrics)
{
    private const int PackSize = 200;

    private static readonly SolveOptions Untraced = new(), Traced = new() { Trace = TraceLevel.Full };

    /// <summary>Medians, since a single run or pack is too short to be interrupted often.</summary>
    public WatchingCost Measure(int rounds)
    {
        List<(int Seed, bool IsTraced, double Whole, double Solve)> samples = [];
        List<RunRecord> pack = [];
        List<double> reporting = [];
        for (int turn = 0; turn < 2 * rounds || reporting.Count == 0; turn++)
        {
            for (int seed = 0; seed < problems.Length; seed++)
            {
                bool isTraced = (turn + seed) % 2 == 0;
                long began = Stopwatch.GetTimestamp();
                SolveResult result = Solver.SolveWith(problems[seed], method, isTraced ? Traced : Untraced);
                samples.Add((seed, isTraced, SecondsSince(began), result.Seconds));
                if (isTraced) pack.Add(Record(problems[seed], result));
                if (pack.Count == PackSize) reporting.Add(Report(pack));
            }
        }

        double MeanOfSeeds(bool isTraced, bool whole) => samples.Where(sample => sample.IsTraced == isTraced)
            .GroupBy(sample => sample.Seed, sample => whole ? sample.Whole : sample.Solve).Average(Median);
        (double solve, double run) = (MeanOfSeeds(false, whole: false), MeanOfSeeds(false, whole: true));
        return new WatchingCost(
            solve, MeanOfSeeds(true, whole: false) - solve, run, MeanOfSeeds(true, whole: true) - run, Median(reporting));
    }

    private double Report(List<RunRecord> pack)
    {
        long began = Stopwatch.GetTimestamp();
        DateTimeOffset now = DateTimeOffset.UtcNow;
        using (var claim = Spans.Claim(Guid.Empty, null, pack.Count))
        {
            foreach (RunRecord run in pack) Spans.Solved(claim?.Context ?? default, run, now.AddSeconds(-run.Seconds), now);
            metrics.Stored(pack);
        }

        pack.Clear();
        return SecondsSince(began) / PackSize;
    }

    private RunRecord Record(LinearProgram problem, SolveResult result) => new()
    {
        Number = 0,
        Problem = new ProblemFacts(0, problem.Name, "", problem.RowCount, problem.ColumnCount, problem.NonzeroCount),
        Method = method.Canonical,
        Status = result.Status,
        Seconds = result.Seconds,
        Iterations = result.Iterations,
        Totals = TraceTotals.Of(result.Trace!),
    };

    private static double SecondsSince(long timestamp) => (Stopwatch.GetTimestamp() - timestamp) / (double)Stopwatch.Frequency;

    private static double Median(IEnumerable<double> times)
    {
        double[] sorted = [.. times.Order()];
        return sorted[sorted.Length / 2];
    }
}
