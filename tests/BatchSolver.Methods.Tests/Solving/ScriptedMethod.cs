using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

/// <summary>A researcher's own method, which does whatever a test needs.</summary>
internal sealed class ScriptedMethod(Func<SolveContext, Answer> script) : IMethod
{
    public static LinearProgram Problem { get; } = ProblemFile.ReadText("max\n x + y\nst\n r: x + 2 y <= 4\nend");

    public string Name => "scripted";

    public string Description => "Follows a script.";

    public IReadOnlyList<MethodOption> Options => [new("mood", ["calm", "wild"], "For the script to read.")];

    public static SolveResult Run(Func<SolveContext, Answer> script, SolveOptions? options = null, string variant = "scripted") =>
        Solver.SolveWith(Problem, MethodCatalog.BuiltIn.With(new ScriptedMethod(script)).Parse(variant), options);

    public Answer Solve(LinearProgram problem, SolveContext context) => script(context);
}
