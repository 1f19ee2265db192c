using BatchSolver.Methods;
using Google.OrTools.Init;
using Google.OrTools.LinearSolver;
using Solver = Google.OrTools.LinearSolver.Solver;

namespace BatchSolver.Peers;

/// <summary>
/// GLOP and PDLP through the linear solver of OR-Tools, their only interface. It offers no rays and does not say why a solve stopped.
/// The clock includes its copy of the loaded model into the solver's own form, which cannot be told apart.
/// </summary>
internal static class OrToolsSolver
{
    /// <summary>PDLP's tolerances are relative to whole vectors' norms; this tight they usually meet the verifier's, which go by row.</summary>
    private const string PdlpTolerance = "1e-9";

    private const double LongestLimitInMilliseconds = 1e15;

    public static PeerReply Solve(PeerRequest request)
    {
        string name = request.Peer.ToString().ToUpperInvariant();
        using Solver solver = Solver.CreateSolver(name) ?? throw new DllNotFoundException($"OR-Tools was built without {name}.");
        (Variable[] variables, Constraint[] constraints) = Load(solver, request.Model);
        using MPSolverParameters parameters = Configure(solver, request);

        var clock = new SolveClock();
        Solver.ResultStatus status = solver.Solve(parameters);
        clock.Stop();

        var cost = new OutsideSolve(
            Math.Max(solver.Iterations(), 0), clock.Seconds, clock.CpuSeconds, $"{name} of OR-Tools {OrToolsVersion.VersionString()}");
        return status switch
        {
            _ when cost.Iterations > request.IterationLimit => new(PeerStatus.IterationLimit, cost),
            Solver.ResultStatus.OPTIMAL => new(PeerStatus.Optimal, cost)
            {
                Values = Array.ConvertAll(variables, variable => variable.SolutionValue()),
                Duals = Array.ConvertAll(constraints, constraint => constraint.DualValue()),
            },
            Solver.ResultStatus.INFEASIBLE => new(PeerStatus.Infeasible, cost),
            Solver.ResultStatus.UNBOUNDED => new(PeerStatus.Unbounded, cost),
            Solver.ResultStatus.MODEL_INVALID => new(PeerStatus.Failed, cost) { Message = $"{name} refuses the model" },
            _ when cost.Iterations == request.IterationLimit => new(PeerStatus.IterationLimit, cost),
            _ when RanOutOfTime(cost.Seconds, request.TimeLimit) => new(PeerStatus.TimeLimit, cost),

            // The wrapper has no status for PDLP's proof that the dual is infeasible.
            Solver.ResultStatus.NOT_SOLVED when request.Peer == Peer.Pdlp => new(PeerStatus.InfeasibleOrUnbounded, cost),
            _ => new(PeerStatus.GaveUp, cost) { Message = $"{name} ended with status {status}" },
        };
    }

    // GLOP stops early where it expects its next look at the clock to come too late.
    private static bool RanOutOfTime(double seconds, double limit) => seconds >= limit / 2;

    private static (Variable[] Variables, Constraint[] Constraints) Load(Solver solver, PeerModel model)
    {
        Constraint[] constraints = [.. model.RowLower.Zip(model.RowUpper, (lower, upper) => solver.MakeConstraint(lower, upper))];
        Variable[] variables = [.. model.ColumnLower.Zip(model.ColumnUpper, (lower, upper) => solver.MakeNumVar(lower, upper, ""))];
        Objective objective = solver.Objective();
        for (int j = 0; j < model.ColumnCount; j++)
        {
            objective.SetCoefficient(variables[j], model.Cost[j]);
            for (int k = model.Starts[j]; k < model.Starts[j + 1]; k++)
                constraints[model.Rows[k]].SetCoefficient(variables[j], model.Entries[k]);
        }

        objective.SetMinimization();
        return (variables, constraints);
    }

    private static MPSolverParameters Configure(Solver solver, PeerRequest request)
    {
        // A limit of 0 would mean none.
        double milliseconds = Math.Max(1, Math.Ceiling(1000 * request.TimeLimit));
        if (milliseconds < LongestLimitInMilliseconds) solver.SetTimeLimit((long)milliseconds);

        string settings = OwnSettings(request);
        if (settings.Length > 0 && !solver.SetSolverSpecificParametersAsString(settings))
            throw new InvalidOperationException($"{request.Peer} refuses the settings {settings}.");

        var parameters = new MPSolverParameters();
        MPSolverParameters.PresolveValues presolve =
            request.Presolve ? MPSolverParameters.PresolveValues.PRESOLVE_ON : MPSolverParameters.PresolveValues.PRESOLVE_OFF;
        parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)presolve);
        return parameters;
    }

    private static string OwnSettings(PeerRequest request) => request.Peer switch
    {
        Peer.Glop => $"max_number_of_iterations: {request.IterationLimit}",
        Peer.Pdlp => $$"""
            num_threads: 1
            presolve_options { use_glop: {{(request.Presolve ? "true" : "false")}} }
            termination_criteria {
              iteration_limit: {{request.ShortIterationLimit}}
              simple_optimality_criteria { eps_optimal_absolute: {{PdlpTolerance}} eps_optimal_relative: {{PdlpTolerance}} }
            }
            """,
        _ => "",
    };
}
