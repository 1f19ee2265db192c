using BatchSolver.Lp;
using BatchSolver.Storage;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Testing;

/// <summary>The promise of the job protocol: every run has exactly one result, which is its own and is right.</summary>
internal static class ResultAudit
{
    /// <summary>
    /// What is amiss with a finished study with full traces; nothing if all is well. Generated optima are checked against the planted
    /// ones.
    /// </summary>
    public static async Task<List<string>> FindFaultsAsync(Store store, StudyStatus study, int expectedErrors = 0)
    {
        StoredResults results = await store.ReadResultsAsync(study.Id);
        List<string> faults = [];
        long next = 0, errors = 0, iterations = 0;
        await foreach (Studies.Results.RunRecord run in results.ReadRunsAsync())
        {
            PlannedRun planned = results.Plan.Run(run.Number);
            PlannedProblem problem = results.Plan.Problem(planned.Problem);
            if (run.Number != next) faults.Add($"run {next} is missing, or {run.Number} is there twice");
            if ((run.Method, run.Repeat, run.Problem.Label) != (planned.Method, planned.Repeat, problem.Label))
                faults.Add($"run {run.Number} is another's");
            if (run.Status == SolveStatus.Error) errors++;
            else if (!run.Verified) faults.Add($"run {run.Number} ended {run.Status}, unverified");
            else if (!IsKnownOptimum(problem, run.Objective)) faults.Add($"run {run.Number} has the wrong objective {run.Objective}");
            (next, iterations) = (run.Number + 1, iterations + run.Iterations);
        }

        Expect("results", next, results.Plan.RunCount);
        Expect("done in the status", results.Status.Done, next);
        Expect("errors", errors, expectedErrors);
        Expect("errors in the status", results.Status.Errors, errors);
        Expect("runs in the tallies", (await store.Studies.GetTalliesAsync(study)).Sum(tally => tally.Runs), next);
        Expect("leases left", (await store.Studies.GetActiveRunsAsync(study)).Count, 0);
        long traced = 0;
        await foreach (Studies.Results.RunTrace trace in results.ReadTracesAsync())
        {
            traced += trace.Entries.Sum(entry => entry.Count);
            if (trace.Entries.Count > 0)
                Expect($"work in the trace of run {trace.Run.Number}", trace.Entries.Sum(entry => entry.Work), trace.Run.Work);
        }

        Expect("traced iterations", traced, iterations);
        return faults;

        void Expect(string what, long found, long expected)
        {
            if (found != expected) faults.Add($"{found} {what}, not {expected}");
        }
    }

    private static bool IsKnownOptimum(PlannedProblem problem, double? objective) =>
        problem.Recipe?.KnownOptimum() is not { } known || Math.Abs(known - (objective ?? double.NaN)) <= 1e-6 * Math.Max(1, Math.Abs(known));
}
