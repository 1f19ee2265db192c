using BatchSolver.Lp;

namespace BatchSolver.Methods;

/// <summary>A way of solving linear programs. One instance serves many threads, so it keeps no state between solves.</summary>
public interface IMethod
{
    /// <summary>The name that studies and commands use, such as <c>dual-simplex</c>.</summary>
    string Name { get; }

    /// <summary>One line for listings.</summary>
    string Description { get; }

    /// <summary>The options that may follow the name.</summary>
    IReadOnlyList<MethodOption> Options => [];

    /// <summary>Solves the problem. The caller times the call and verifies the answer.</summary>
    Answer Solve(LinearProgram problem, SolveContext context);
}

/// <summary>A choice that a method offers.</summary>
/// <param name="Key">The option's name.</param>
/// <param name="Values">What it can be set to, the default first.</param>
/// <param name="Description">One line for listings.</param>
public sealed record MethodOption(string Key, IReadOnlyList<string> Values, string Description);
