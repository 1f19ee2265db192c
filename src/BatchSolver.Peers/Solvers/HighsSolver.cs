using System.Runtime.InteropServices;
using BatchSolver.Methods;

namespace BatchSolver.Peers;

/// <summary>HiGHS through its C interface, which unlike the OR-Tools wrapper gives rays and leaves loading off the clock.</summary>
internal static partial class HighsSolver
{
    private const int CallFailed = -1, ColumnWise = 1, Minimize = 1, DualSimplex = 1;

    private enum ModelStatus
    {
        Optimal = 7,
        Infeasible = 8,
        UnboundedOrInfeasible = 9,
        Unbounded = 10,
        TimeLimit = 13,
        IterationLimit = 14,
    }

    private static string Version => $"HiGHS {Marshal.PtrToStringUTF8(Highs_version())}";

    public static PeerReply Solve(PeerRequest request)
    {
        SolverLibraries.Register();
        nint highs = Highs_create();
        try
        {
            Configure(highs, request);
            if (!Load(highs, request.Model))
                return PeerReply.Unmeasured(PeerStatus.Failed, 0, "HiGHS refuses the model; it takes no coefficient of 1e15 or more");

            var clock = new SolveClock();
            _ = Highs_run(highs);
            clock.Stop();

            long iterations =
                Count(highs, "simplex_iteration_count") + Count(highs, "ipm_iteration_count") + Count(highs, "crossover_iteration_count");
            return Read(highs, request.Model, new OutsideSolve(iterations, clock.Seconds, clock.CpuSeconds, Version));
        }
        finally
        {
            Highs_destroy(highs);
        }
    }

    private static void Configure(nint highs, PeerRequest request)
    {
        int[] outcomes =
        [
            Highs_setBoolOptionValue(highs, "output_flag", 0),
            Highs_setIntOptionValue(highs, "threads", 1),
            Highs_setStringOptionValue(highs, "solver", request.Peer == Peer.HighsIpm ? "ipm" : "simplex"),
            Highs_setIntOptionValue(highs, "simplex_strategy", DualSimplex),
            Highs_setStringOptionValue(highs, "presolve", request.Presolve ? "on" : "off"),
            Highs_setDoubleOptionValue(highs, "time_limit", request.TimeLimit),
            Highs_setIntOptionValue(highs, "simplex_iteration_limit", request.ShortIterationLimit),
            Highs_setIntOptionValue(highs, "ipm_iteration_limit", request.ShortIterationLimit),
        ];
        int refused = Array.IndexOf(outcomes, CallFailed);
        if (refused >= 0) throw new InvalidOperationException($"{Version} refuses option number {refused + 1}.");
    }

    private static bool Load(nint highs, PeerModel model) => CallFailed != Highs_passLp(
        highs, model.ColumnCount, model.RowCount, model.NonzeroCount, ColumnWise, Minimize, 0,
        model.Cost, model.ColumnLower, model.ColumnUpper, model.RowLower, model.RowUpper, model.Starts, model.Rows, model.Entries);

    private static PeerReply Read(nint highs, PeerModel model, OutsideSolve cost)
    {
        ModelStatus status = Highs_getModelStatus(highs);
        double[] values = new double[model.ColumnCount], duals = new double[model.RowCount];
        _ = Highs_getSolution(highs, values, new double[model.ColumnCount], new double[model.RowCount], duals);
        return status switch
        {
            ModelStatus.Optimal => new(PeerStatus.Optimal, cost) { Values = values, Duals = duals },
            ModelStatus.Infeasible => new(PeerStatus.Infeasible, cost) { FarkasRay = Ray(highs, Highs_getDualRay, model.RowCount) },
            ModelStatus.Unbounded =>
                new(PeerStatus.Unbounded, cost) { Values = values, UnboundedRay = Ray(highs, Highs_getPrimalRay, model.ColumnCount) },
            ModelStatus.UnboundedOrInfeasible => new(PeerStatus.InfeasibleOrUnbounded, cost),
            ModelStatus.TimeLimit => new(PeerStatus.TimeLimit, cost),
            ModelStatus.IterationLimit => new(PeerStatus.IterationLimit, cost),
            _ => new(PeerStatus.GaveUp, cost) { Message = $"HiGHS ended with model status {(int)status}" },
        };
    }

    // Where presolve or the interior point settled the problem, HiGHS runs simplex to find the ray. That is verification, and off the clock.
    private static double[] Ray(nint highs, RayReader read, int length)
    {
        _ = Highs_setStringOptionValue(highs, "solver", "simplex");
        var ray = new double[length];
        return read(highs, out int exists, ray) != CallFailed && exists != 0 ? ray : [];
    }

    private static long Count(nint highs, string name) => Highs_getIntInfoValue(highs, name, out int count) == 0 ? Math.Max(count, 0) : 0;

    private delegate int RayReader(nint highs, out int exists, Span<double> ray);

    [LibraryImport(SolverLibraries.Highs)]
    private static partial nint Highs_version();

    [LibraryImport(SolverLibraries.Highs)]
    private static partial nint Highs_create();

    [LibraryImport(SolverLibraries.Highs)]
    private static partial void Highs_destroy(nint highs);

    [LibraryImport(SolverLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setBoolOptionValue(nint highs, string option, int value);

    [LibraryImport(SolverLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setIntOptionValue(nint highs, string option, int value);

    [LibraryImport(SolverLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setDoubleOptionValue(nint highs, string option, double value);

    [LibraryImport(SolverLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setStringOptionValue(nint highs, string option, string value);

    [LibraryImport(SolverLibraries.Highs)]
    private static partial int Highs_passLp(
        nint highs, int columns, int rows, int nonzeros, int format, int sense, double offset, ReadOnlySpan<double> cost,
        ReadOnlySpan<double> columnLower, ReadOnlySpan<double> columnUpper, ReadOnlySpan<double> rowLower, ReadOnlySpan<double> rowUpper,
        ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> entries);

    [LibraryImport(SolverLibraries.Highs)]
    private static partial int Highs_run(nint highs);

    [LibraryImport(SolverLibraries.Highs)]
    private static partial ModelStatus Highs_getModelStatus(nint highs);

    [LibraryImport(SolverLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_getIntInfoValue(nint highs, string name, out int value);

    [LibraryImport(SolverLibraries.Highs)]
    private static partial int Highs_getSolution(
        nint highs, Span<double> values, Span<double> reducedCosts, Span<double> activities, Span<double> duals);

    [LibraryImport(SolverLibraries.Highs)]
    private static partial int Highs_getDualRay(nint highs, out int exists, Span<double> ray);

    [LibraryImport(SolverLibraries.Highs)]
    private static partial int Highs_getPrimalRay(nint highs, out int exists, Span<double> ray);
}
