using System.Globalization;
using BatchSolver.Lp;

namespace BatchSolver.Methods.Projection;

/// <summary>Which projector suits a problem.</summary>
internal static class EngineChoice
{
    // 2 GB of doubles, for a problem that really has that many entries. A sparse one is held to the modest limit.
    private const double MostDenseNumbers = 250e6;

    // 200 MB. Past this, spelling out a sparse problem's zeros makes each update cost tens of milliseconds.
    private const double MostModestNumbers = 25e6;

    // The dense engine handles about this many entries in the time that the sparse one spends on a nonzero of A.
    private const double EntriesPerNonzero = 30;

    public static Engine First(Engine wanted, LinearProgram problem)
    {
        if (wanted != Engine.Auto) return wanted;
        double sparse = problem.NonzeroCount + problem.RowCount + problem.ColumnCount;
        return Footprint(problem) <= Math.Min(EntriesPerNonzero * sparse, MostDenseNumbers) ? Engine.Dense : Engine.Sparse;
    }

    /// <summary>Whether the dense engine, whose orthogonal factors bear worse conditioning, can stand in for a failing sparse one.</summary>
    public static bool CanFallBack(Engine wanted, LinearProgram problem) => wanted == Engine.Auto && Footprint(problem) <= MostModestNumbers;

    /// <summary>Why the engine cannot take the problem, or null.</summary>
    public static string? Refusal(Engine engine, LinearProgram problem)
    {
        double needed = Footprint(problem), allowed = engine == Engine.Dense ? DenseLimit(problem) : MostModestNumbers;
        if (engine == Engine.Sparse || needed <= allowed) return null;
        return string.Create(
            CultureInfo.InvariantCulture,
            $"the problem is too large for engine={(engine == Engine.Dense ? "dense" : "reference")}: {problem.RowCount:N0} rows and "
            + $"{problem.ColumnCount:N0} variables need {needed * 8e-6:N0} MB of memory as dense matrices, and the limit for "
            + $"{problem.NonzeroCount:N0} nonzeros is {allowed * 8e-6:N0} MB; use engine=sparse");
    }

    public static Projector Create(Engine engine, WorkingSet workingSet, SolveContext context) => engine switch
    {
        Engine.Dense => new DenseProjector(workingSet, context),
        Engine.Reference => new ReferenceProjector(workingSet, context),
        _ => new SparseProjector(workingSet, context),
    };

    private static double DenseLimit(LinearProgram problem) =>
        Math.Clamp(EntriesPerNonzero * (problem.NonzeroCount + (double)problem.RowCount + problem.ColumnCount), MostModestNumbers, MostDenseNumbers);

    private static double Footprint(LinearProgram problem) => DenseProjector.Footprint(problem.RowCount, problem.ColumnCount);
}
