using System.Diagnostics;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Studies.Definition;
using MassTransit;
using Npgsql;

namespace BatchSolver.ScaleBenchmarks;

public sealed record SolveOne(long Run);

/// <summary>
/// The baseline of the obvious design: one durable message and one insert a run. It is given every advantage: a classic queue
/// that is filled before the clock starts, a prepared statement, many deliveries at once, no leases, and no solution or indexes.
/// </summary>
internal sealed class BareConsumer(TestServers servers)
{
    private const int Concurrency = 16;
    private const string Queue = "bare";

    private static readonly Func<TraceEntry, double>[] TraceColumns =
    [
        e => (int)e.State.Phase, e => (int)e.State.Kind, e => e.State.Objective, e => e.State.Infeasibility, e => e.State.StepLength,
        e => e.State.DirectionNorm, e => e.State.WorkingSet, e => e.State.Mu, e => e.Added, e => e.Released, e => e.Work,
        e => e.ProjectionSeconds, e => e.RatioTestSeconds, e => e.PlaneStepSeconds, e => e.RefactorizationSeconds,
    ];

    public async Task<double> MeasureAsync(string study)
    {
        var plan = new StudyPlan(TestStudies.Parse(study).Definition);
        await servers.QueryAsync<object>("""
            DROP TABLE IF EXISTS bare;
            CREATE TABLE bare (run bigint PRIMARY KEY, status text, objective float8, iterations bigint, seconds float8, trace float8[]);
            ALTER TABLE bare ALTER trace SET STORAGE EXTERNAL
            """);
        await using var database =
            NpgsqlDataSource.Create($"{servers.Database};Max Auto Prepare=4;No Reset On Close=true;GSS Encryption Mode=Disable");
        TaskCompletionSource filled = new(TaskCreationOptions.RunContinuationsAsynchronously);
        TaskCompletionSource drained = new(TaskCreationOptions.RunContinuationsAsynchronously);
        long left = plan.RunCount;
        IBusControl bus = CreateBus(async context =>
        {
            await filled.Task;
            await InsertAsync(database, context.Message.Run, BareLoop.Solve(plan, context.Message.Run));
            if (Interlocked.Decrement(ref left) == 0) drained.SetResult();
        });

        await bus.StartAsync();
        ISendEndpoint queue = await bus.GetSendEndpoint(new Uri($"exchange:{Queue}"));
        foreach (int[] runs in Enumerable.Range(0, (int)plan.RunCount).Chunk(500))
            await Task.WhenAll(runs.Select(run => queue.Send(new SolveOne(run))));

        long began = Stopwatch.GetTimestamp();
        filled.SetResult();
        await drained.Task.WaitAsync(Wait.Deadline);
        double rate = plan.RunCount / Stopwatch.GetElapsedTime(began).TotalSeconds;
        await bus.StopAsync();
        return rate;
    }

    private static async Task InsertAsync(NpgsqlDataSource database, long run, SolveResult result)
    {
        await using NpgsqlCommand insert = database.CreateCommand("INSERT INTO bare VALUES ($1, $2, $3, $4, $5, $6)");
        double[] trace = [.. TraceColumns.SelectMany(column => result.Trace!.Entries.Select(column))];
        foreach (object value in (object[])[run, result.Status.ToText(), result.Objective!, result.Iterations, result.Seconds, trace])
            insert.Parameters.Add(new NpgsqlParameter { Value = value });
        await insert.ExecuteNonQueryAsync();
    }

    // A bus that is made without a container reports no usage to its vendor.
    private IBusControl CreateBus(MessageHandler<SolveOne> handler) => Bus.Factory.CreateUsingRabbitMq(rabbit =>
    {
        rabbit.Host(new Uri(servers.Broker!));
        rabbit.ReceiveEndpoint(Queue, queue =>
        {
            queue.PrefetchCount = 4 * Concurrency;
            queue.ConcurrentMessageLimit = Concurrency;
            queue.Handler(handler);
        });
    });
}
