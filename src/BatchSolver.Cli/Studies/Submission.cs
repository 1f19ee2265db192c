using System.Diagnostics;
using BatchSolver.Storage;
using BatchSolver.Studies.Definition;
using BatchSolver.Worker;
using Microsoft.Extensions.Hosting;

namespace BatchSolver.Cli;

/// <summary>A study on its way to the workers, by the broker, the database or both, whichever the submitter has.</summary>
internal sealed class Submission(Settings settings) : IAsyncDisposable
{
    /// <summary>How long to wait for a worker's reply. Without one the study is no less safe.</summary>
    private static readonly TimeSpan ReplyPatience = TimeSpan.FromSeconds(15);

    /// <summary>The database that has the study; null where it can only be followed through the broker.</summary>
    public Store? Store { get; private set; }

    public Guid Id { get; private set; }

    /// <summary>Null while the study waits in the broker for a worker.</summary>
    public StudyStatus? Status { get; private set; }

    /// <exception cref="FormatException">A worker refused the study.</exception>
    public async Task SendAsync(ParsedStudy study, CancellationToken cancellation)
    {
        Id = study.Definition.Id ?? Guid.NewGuid();
        study = study with { Definition = study.Definition with { Id = Id } };
        await using QueueClient? queue = settings.Broker is { } broker ? await QueueClient.ConnectAsync(broker, cancellation) : null;
        if (queue is null || settings.NamesDatabase) Store = await TryOpenStoreAsync(required: queue is null, cancellation);

        // The host is here only to export the span, with which the study's trace begins.
        HostApplicationBuilder telemetry = settings.CreateHost();
        telemetry.AddTelemetry();
        using IHost host = telemetry.Build();
        await host.StartAsync(cancellation);
        using Activity? span = Spans.Submit(Id);

        if (Store is null) await SendWithProblemsAsync(queue!, study, span?.Id, cancellation);
        else await SendWithStoreAsync(queue, Store, study, span?.Id, cancellation);
    }

    public Task<StudyStatus> WaitAsync(CancellationToken cancellation) => Store is null
        ? StudyWatch.ThroughBrokerAsync(settings.Broker!, Id, cancellation)
        : StudyWatch.InDatabaseAsync(Store, Id, cancellation);

    public ValueTask DisposeAsync() => Store?.DisposeAsync() ?? ValueTask.CompletedTask;

    private async Task<Store?> TryOpenStoreAsync(bool required, CancellationToken cancellation)
    {
        try
        {
            return await Store.OpenAsync(settings.Database, create: true, cancellation);
        }
        catch (StoreException away) when (away.Fault == StoreFault.Unreachable && !required)
        {
            Console.Error.WriteLine($"warning: {away.Message}; sending everything through the broker");
            return null;
        }
    }

    private async Task SendWithProblemsAsync(QueueClient queue, ParsedStudy study, string? traceParent, CancellationToken cancellation)
    {
        foreach (ProblemContent problem in study.Contents) await queue.SendProblemAsync(problem, cancellation);
        await queue.SendStudyAsync(study.Definition, afterProblems: study.Contents.Count > 0, traceParent, cancellation);
        if (await queue.HasWorkersAsync(cancellation)) Status = await ReceiveAsync(queue, cancellation);
        if (Status is null) Console.Error.WriteLine($"No worker has answered yet; the study waits on {settings.Broker}.");
    }

    private async Task SendWithStoreAsync(
        QueueClient? queue, Store store, ParsedStudy study, string? traceParent, CancellationToken cancellation)
    {
        await store.Intake.StoreProblemsAsync(study, cancellation);
        if (queue is not null && await queue.HasWorkersAsync(cancellation))
        {
            await queue.SendStudyAsync(study.Definition, afterProblems: false, traceParent, cancellation);
            Status = await ReceiveAsync(queue, cancellation);
        }

        if (Status is null)
        {
            // Nobody is there to accept it. In the database it can already be seen, paused and cancelled.
            Status = (await store.Intake.SubmitAsync(study.Definition, traceParent, cancellation)).Study;
            if (!Status.HasEnded) await Notices.SayIfNoWorkersAsync(store, cancellation);
        }
        else if (await store.Studies.FindAsync(Id, cancellation) is null)
        {
            Console.Error.WriteLine($"warning: the workers on {settings.Broker} use another database than {store.Address}");
            await store.DisposeAsync();
            Store = null;
        }
    }

    private static async Task<StudyStatus?> ReceiveAsync(QueueClient queue, CancellationToken cancellation) =>
        await queue.ReceiveAsync(ReplyPatience, cancellation) switch
        {
            { Reason: { } reason } => throw new FormatException($"a worker refused the study: {reason}"),
            var reply => reply?.Study,
        };
}
