using System.Diagnostics;
using BatchSolver.Methods;
using BatchSolver.Studies.Definition;

namespace BatchSolver.ScaleBenchmarks;

/// <summary>The baseline without a system: threads that generate, solve and verify a study's runs, and keep nothing.</summary>
internal static class BareLoop
{
    public static SolveResult Solve(StudyPlan plan, long number)
    {
        PlannedRun run = plan.Run(number);
        return Solver.Solve(plan.Problem(run.Problem).Build(), run.Method, plan.Definition.SolveOptions);
    }

    public static (double RunsPerSecond, double MeanSolveSeconds) Measure(string study, int threads)
    {
        var plan = new StudyPlan(TestStudies.Parse(study).Definition);
        var seconds = new double[plan.RunCount];
        long next = -1, began = Stopwatch.GetTimestamp();
        Thread[] loops = [.. Enumerable.Range(0, threads).Select(_ => new Thread(() =>
        {
            for (long run; (run = Interlocked.Increment(ref next)) < plan.RunCount;) seconds[run] = Solve(plan, run).Seconds;
        }))];
        Array.ForEach(loops, loop => loop.Start());
        Array.ForEach(loops, loop => loop.Join());
        return (plan.RunCount / Stopwatch.GetElapsedTime(began).TotalSeconds, seconds.Average());
    }
}
