using BatchSolver.Methods;
using BatchSolver.Storage;
using BatchSolver.Storage.Jobs;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Worker;

/// <summary>Works through one pack on a slot's thread.</summary>
internal sealed class PackSolver(Store store, Membership membership, StudyCache studies, RunSolver runs, Admission admission)
{
    public void Solve(HeldPack pack)
    {
        Lease lease = pack.Lease;
        using Admission.Pass solitude = lease.RunsAlone ? admission.Enter(admission.Everything) : default;
        if (lease.RunsAlone) MarkStarted(pack);

        if (studies.Find(lease.Study, pack.Stopping) is not { } study)
        {
            pack.HandBack();
            return;
        }

        ProblemInHand? problem = null;
        while (pack.TryBeginRun(out long number))
        {
            PlannedRun run = study.Plan.Run(number);
            if (problem?.Planned.Index != run.Problem) problem = new ProblemInHand(study.Plan.Problem(run.Problem));
            (RunOutcome outcome, SolveResult? result) = runs.Solve(pack, study, run, problem);
            pack.EndRun(outcome, result);
            if (lease.IsSuspect) pack.Committed.Wait(pack.Stopping);
        }
    }

    private void MarkStarted(HeldPack pack) =>
        membership.PersistAsync(() => store.Leases.MarkStartedAsync(pack.Lease.Pack, pack.Stopping), pack.Stopping).GetAwaiter()
            .GetResult();
}
