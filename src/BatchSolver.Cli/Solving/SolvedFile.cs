using BatchSolver.Lp;
using BatchSolver.Methods;

namespace BatchSolver.Cli;

/// <summary>
/// What became of one file of <c>solve</c>. It has no problem if it could not be read, and no result if the method threw.
/// </summary>
internal sealed record SolvedFile(
    string File, MethodVariant Method, LinearProgram? Problem, SolveResult? Result, SolveStatus Status, string? Message, int ExitCode);
