using BatchSolver.Storage;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Definition;
using BatchSolver.Worker;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BatchSolver.Cli;

/// <summary>Runs one study in this process: a worker like any other, on the in-memory transport and dedicated to it.</summary>
internal static class LocalStudy
{
    /// <summary>Returns the study once it has ended. Its problems must be stored.</summary>
    /// <param name="settings">The command's settings.</param>
    /// <param name="store">A store that has had no other worker.</param>
    /// <param name="study">The study.</param>
    /// <param name="slots">The slots, where the command names them.</param>
    /// <param name="resume">Whether to continue an interrupted study of the same definition, if there is one.</param>
    /// <param name="cancellation">Pauses the study, and throws.</param>
    public static async Task<StudyStatus> RunAsync(
        Settings settings, Store store, StudyDefinition study, int? slots, bool resume, CancellationToken cancellation)
    {
        WorkerSettings worker = settings.Worker(slots) with { Dedicated = true };
        HostApplicationBuilder builder = settings.CreateHost();
        builder.AddWorker(store, worker);
        using IHost host = builder.Build();
        WorkerNode node = host.Services.GetRequiredService<WorkerNode>();
        CancellationToken hostStopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, hostStopping);

        await host.StartAsync(CancellationToken.None);
        Acceptance? accepted = null;
        try
        {
            accepted = await node.OwnAsync(study, resume, stopping.Token);
            Announce(accepted, new StudyPlan(study), worker.Slots);
            return await StudyWatch.InDatabaseAsync(store, accepted.Study.Id, stopping.Token);
        }
        catch (OperationCanceledException) when (node.Failure is { } failure)
        {
            throw new IOException(Failures.Describe(failure), failure);
        }
        catch (OperationCanceledException) when (accepted is not null)
        {
            string how = resume ? "the same command" : $"`batchsolver resume {accepted.Study.Id.ShortId()}` with a worker";
            Notices.Say(accepted.Study, $"is paused, and its results are kept: {how} continues it");
            throw;
        }
        finally
        {
            await host.StopAsync(CancellationToken.None);
        }
    }

    private static void Announce(Acceptance accepted, StudyPlan plan, int slots) => Notices.Say(accepted.Study, accepted switch
    {
        { IsNew: true } => $"has {plan.Summary()}, on {Figures.Count(slots, "slot")}",
        { Study.HasEnded: true } => "has already run under this id",
        { Study: var study } => $"resumes with {Figures.Count(study.Done)} of {Figures.Count(study.Total, "run")} done",
    });
}
