using BatchSolver.Lp;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;
using BatchSolver.Studies.Results;

namespace BatchSolver.Storage.Results;

/// <summary>An <see cref="Answer"/> in the table <c>solutions</c>, both ways.</summary>
internal static class SolutionColumns
{
    public static Sql Names { get; } = new("point, duals, reduced_costs, farkas_ray, unbounded_ray");

    public static ArenaArray[] Keep(Answer? answer, ArrayArena arena)
    {
        if (answer is null) return [];
        ReadOnlyMemory<double>[] parts = [answer.Values, answer.Duals, answer.ReducedCosts, answer.FarkasRay, answer.UnboundedRay];
        return parts.All(part => part.IsEmpty) ? [] : Array.ConvertAll(parts, part => arena.Keep(part.Span));
    }

    public static void Write(ArenaArray[] kept, IRowWriter rows)
    {
        foreach (ArenaArray array in kept) array.WriteTo(rows);
    }

    public static Answer Read(Row row, RunRecord run) => new(run.Status)
    {
        Values = row.Array<double>(),
        Duals = row.Array<double>(),
        ReducedCosts = row.Array<double>(),
        FarkasRay = row.Array<double>(),
        UnboundedRay = row.Array<double>(),
        Message = run.Message,
    };
}
