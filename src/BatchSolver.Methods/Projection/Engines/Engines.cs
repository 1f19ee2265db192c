using System.Globalization;
using BatchSolver.Lp;

namespace BatchSolver.Methods.Projection;

/// <summary>Chooses and builds the projector for a problem.</summary>
internal static class Engines
{
    // 2 GB of doubles. A problem that needs more is sparse in practice, and would take the dense engine days.
    private const double MostDenseNumbers = 250e6;

    // The reference engine factors afresh at every update, so time runs out long before memory does.
    private const double MostReferenceNumbers = 25e6;

    // A vectorised pass handles about this many dense entries in the time that the sparse engine takes for one nonzero.
    private const double DenseAdvantage = 30;

    public static Engine Choose(Engine wanted, LinearProgram problem)
    {
        if (wanted != Engine.Auto) return wanted;
        double dense = DenseProjector.Footprint(problem.RowCount, problem.ColumnCount);
        double sparse = problem.NonzeroCount + problem.RowCount + problem.ColumnCount;
        return dense <= Math.Min(DenseAdvantage * sparse, MostDenseNumbers) ? Engine.Dense : Engine.Sparse;
    }

    /// <summary>Why the engine cannot take the problem, or null.</summary>
    public static string? Refusal(Engine engine, LinearProgram problem)
    {
        double needed = DenseProjector.Footprint(problem.RowCount, problem.ColumnCount);
        double allowed = engine == Engine.Dense ? MostDenseNumbers : MostReferenceNumbers;
        return engine == Engine.Sparse || needed <= allowed ? null : string.Create(
            CultureInfo.InvariantCulture,
            $"the problem is too large for engine={(engine == Engine.Dense ? "dense" : "reference")}: {problem.RowCount:N0} rows and "
            + $"{problem.ColumnCount:N0} variables need {needed * 8e-9:N1} GB of memory as dense matrices, and the limit is {allowed * 8e-9:N1} GB; use engine=sparse");
    }

    public static Projector Create(Engine engine, Polytope polytope, SolveContext context) => engine switch
    {
        Engine.Dense => new DenseProjector(polytope, context),
        Engine.Reference => new ReferenceProjector(polytope, context),
        _ => new SparseProjector(polytope, context),
    };
}
