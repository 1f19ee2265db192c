namespace BatchSolver.Lp;

/// <summary>Checks answers on the original problem. It shares no code with the solvers.</summary>
public static class Verifier
{
    /// <summary>The relative tolerance of every check unless another is given.</summary>
    public const double DefaultTolerance = 1e-6;

    /// <summary>Whether the answer's evidence proves its status.</summary>
    public static Verdict Check(LinearProgram problem, Answer answer, double tolerance = DefaultTolerance) =>
        new(false, null, null, null, $"no check of {answer.Status.ToText()} to {tolerance} on '{problem.Name}' exists");
}
