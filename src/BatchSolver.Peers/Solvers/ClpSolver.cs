using System.Runtime.InteropServices;
using BatchSolver.Methods;

namespace BatchSolver.Peers;

/// <summary>CLP through its C interface, set up as its own command line sets up <c>-dualsimplex</c>.</summary>
internal static partial class ClpSolver
{
    private const int DualSimplex = 0, PresolveOn = 0, PresolveOff = 1, NoExtraInfo = -1;
    private const int PerturbFromTheStart = 50;
    private const int InterruptHandling = 2, Disabled = 1;

    private enum Status
    {
        Optimal,
        PrimalInfeasible,
        DualInfeasible,
        Stopped,
    }

    public static PeerReply Solve(PeerRequest request)
    {
        SolverLibraries.Register();
        nint clp = Clp_newModel(), options = ClpSolve_new();
        try
        {
            PeerModel model = request.Model;
            Clp_setLogLevel(clp, 0);
            Clp_loadProblem(
                clp, model.ColumnCount, model.RowCount, model.Starts, model.Rows, model.Entries,
                model.ColumnLower, model.ColumnUpper, model.Cost, model.RowLower, model.RowUpper);
            Configure(clp, options, request);

            var clock = new SolveClock();
            _ = Clp_initialSolveWithOptions(clp, options);
            if (IsOptimalOnlyWhenScaled(clp)) FinishUnscaled(clp);
            clock.Stop();

            string version = $"CLP {Marshal.PtrToStringUTF8(Clp_Version())}";
            return Read(clp, request, new OutsideSolve(Clp_numberIterations(clp), clock.Seconds, clock.CpuSeconds, version));
        }
        finally
        {
            ClpSolve_delete(options);
            Clp_deleteModel(clp);
        }
    }

    private static void Configure(nint clp, nint options, PeerRequest request)
    {
        ClpSolve_setSolveType(options, DualSimplex, NoExtraInfo);
        ClpSolve_setPresolveType(options, request.Presolve ? PresolveOn : PresolveOff, NoExtraInfo);
        ClpSolve_setSpecialOption(options, InterruptHandling, Disabled, NoExtraInfo);
        Clp_setPerturbation(clp, PerturbFromTheStart);
        Clp_setMaximumIterations(clp, request.ShortIterationLimit);
        if (double.IsFinite(request.TimeLimit)) Clp_setMaximumSeconds(clp, request.TimeLimit);
    }

    // Secondary statuses 2 to 4: unscaled, the answer is primal infeasible, dual infeasible, or both.
    private static bool IsOptimalOnlyWhenScaled(nint clp) => Clp_status(clp) == Status.Optimal && Clp_secondaryStatus(clp) is >= 2 and <= 4;

    private static void FinishUnscaled(nint clp)
    {
        int iterations = Clp_numberIterations(clp);
        Clp_scaling(clp, mode: 0);
        _ = Clp_primal(clp, valuesPass: 1);
        Clp_setNumberIterations(clp, iterations + Clp_numberIterations(clp));
    }

    private static PeerReply Read(nint clp, PeerRequest request, OutsideSolve cost)
    {
        (int columns, int rows) = (request.Model.ColumnCount, request.Model.RowCount);
        double[] values = Copy(Clp_getColSolution(clp), columns);
        return Clp_status(clp) switch
        {
            Status.Optimal => new(PeerStatus.Optimal, cost) { Values = values, Duals = Copy(Clp_getRowPrice(clp), rows) },
            Status.PrimalInfeasible => new(PeerStatus.Infeasible, cost) { FarkasRay = TakeRay(clp, Clp_infeasibilityRay(clp), rows) },
            Status.DualInfeasible =>
                new(PeerStatus.Unbounded, cost) { Values = values, UnboundedRay = TakeRay(clp, Clp_unboundedRay(clp), columns) },
            Status.Stopped => new(cost.Iterations >= request.ShortIterationLimit ? PeerStatus.IterationLimit : PeerStatus.TimeLimit, cost),
            Status other => new(PeerStatus.GaveUp, cost) { Message = $"CLP ended with status {(int)other}" },
        };
    }

    private static double[] TakeRay(nint clp, nint ray, int length)
    {
        if (ray == 0) return [];
        double[] copy = Copy(ray, length);
        Clp_freeRay(clp, ray);
        return copy;
    }

    private static double[] Copy(nint source, int length)
    {
        var copy = new double[length];
        if (source != 0) Marshal.Copy(source, copy, 0, length);
        return copy;
    }

    [LibraryImport(SolverLibraries.Clp)]
    private static partial nint Clp_Version();

    [LibraryImport(SolverLibraries.Clp)]
    private static partial nint Clp_newModel();

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void Clp_deleteModel(nint clp);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void Clp_loadProblem(
        nint clp, int columns, int rows, ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> entries,
        ReadOnlySpan<double> columnLower, ReadOnlySpan<double> columnUpper, ReadOnlySpan<double> cost,
        ReadOnlySpan<double> rowLower, ReadOnlySpan<double> rowUpper);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void Clp_setLogLevel(nint clp, int level);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void Clp_setPerturbation(nint clp, int mode);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void Clp_setMaximumIterations(nint clp, int iterations);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void Clp_setMaximumSeconds(nint clp, double seconds);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial nint ClpSolve_new();

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void ClpSolve_delete(nint options);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void ClpSolve_setSolveType(nint options, int type, int extraInfo);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void ClpSolve_setPresolveType(nint options, int type, int extraInfo);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void ClpSolve_setSpecialOption(nint options, int which, int value, int extraInfo);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial int Clp_initialSolveWithOptions(nint clp, nint options);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial Status Clp_status(nint clp);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial int Clp_numberIterations(nint clp);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial nint Clp_getColSolution(nint clp);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial nint Clp_getRowPrice(nint clp);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial nint Clp_infeasibilityRay(nint clp);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial nint Clp_unboundedRay(nint clp);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void Clp_freeRay(nint clp, nint ray);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial int Clp_secondaryStatus(nint clp);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void Clp_scaling(nint clp, int mode);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial int Clp_primal(nint clp, int valuesPass);

    [LibraryImport(SolverLibraries.Clp)]
    private static partial void Clp_setNumberIterations(nint clp, int iterations);
}
