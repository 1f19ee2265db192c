using System.Diagnostics;
using BatchSolver.Lp;
using BatchSolver.Studies.Results;

namespace BatchSolver.Worker;

/// <summary>
/// The spans of a study's one trace: submit, accept, dispatch, claim, solve, commit. Where nobody listens they are null and cost
/// nothing. A parent travels between processes as a W3C <c>traceparent</c>, which is a span's <see cref="Activity.Id"/>.
/// </summary>
public static class Spans
{
    public const string SourceName = "BatchSolver";

    private const string StudyTag = "batchsolver.study.id";
    private const string RunsTag = "batchsolver.runs";

    private static readonly ActivitySource Source = new(SourceName, typeof(Spans).Assembly.GetName().Version?.ToString(3));

    /// <summary>Around sending a study to the queue.</summary>
    public static Activity? Submit(Guid study) => Source.StartActivity("submit", ActivityKind.Producer)?.SetTag(StudyTag, study.ToString());

    /// <summary>Around storing a study. Its id is kept with the study, as the parent of every later dispatch.</summary>
    public static Activity? Accept(Guid study, string? traceParent = null) =>
        Source.StartActivity("accept", ActivityKind.Consumer, Parse(traceParent))?.SetTag(StudyTag, study.ToString());

    /// <summary>Around sending a pack to the queue. Its id travels with the pack.</summary>
    public static Activity? Dispatch(Guid study, string? traceParent, int runs) =>
        Source.StartActivity("dispatch", ActivityKind.Producer, Parse(traceParent))?.SetTag(StudyTag, study.ToString())
            .SetTag(RunsTag, runs);

    /// <summary>Around claiming a delivered pack. Its context is the parent of the solves and the commit.</summary>
    public static Activity? Claim(Guid study, string? traceParent, int runs) =>
        Source.StartActivity("claim", ActivityKind.Consumer, Parse(traceParent))?.SetTag(StudyTag, study.ToString()).SetTag(RunsTag, runs);

    /// <summary>
    /// A run's span, made afterwards. Right after a solve the caches hold none of this code, and a span costs several times what it
    /// does among those of a whole pack.
    /// </summary>
    public static void Solved(ActivityContext parent, RunRecord run, DateTimeOffset began, DateTimeOffset ended)
    {
        using Activity? span =
            Source.StartActivity("solve", ActivityKind.Internal, parent, startTime: began)?.SetEndTime(ended.UtcDateTime);
        if (span is not { IsAllDataRequested: true }) return;
        span.AddTag("batchsolver.run", run.Number).AddTag("batchsolver.problem", run.Problem.Label).AddTag("batchsolver.method", run.Method)
            .AddTag("batchsolver.attempt", run.Attempts).AddTag("batchsolver.status", run.Status.ToText())
            .AddTag("batchsolver.iterations", run.Iterations).AddTag("batchsolver.verified", run.Verified);
        if (run.Status == SolveStatus.Error) span.SetStatus(ActivityStatusCode.Error, run.Message);
    }

    /// <summary>Around the transaction that stores results.</summary>
    public static Activity? Commit(ActivityContext parent, int runs) =>
        Source.StartActivity("commit", ActivityKind.Internal, parent)?.SetTag(RunsTag, runs);

    /// <summary>A missing or malformed <c>traceparent</c> gives the default context, which stands for the current span.</summary>
    public static ActivityContext Parse(string? traceParent) =>
        ActivityContext.TryParse(traceParent, null, isRemote: true, out ActivityContext parent) ? parent : default;
}
