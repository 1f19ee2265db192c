using BatchSolver.Lp;
using BatchSolver.Methods;

namespace BatchSolver.Cli;

/// <summary>What became of one file of <c>solve</c>. It has no problem if it could not be read, and no result if the method threw.</summary>
internal sealed record SolvedFile(
    string File, MethodVariant Method, LinearProgram? Problem, SolveResult? Result, SolveStatus Status, string? Message, int ExitCode)
{
    /// <summary>Never throws, so that one bad file does not cost the others.</summary>
    public static SolvedFile Solve(
        string file, ReadOptions reading, MethodVariant method, SolveOptions options, CancellationToken cancellation)
    {
        LinearProgram? problem = null;
        try
        {
            // Blocking keeps all solves on one thread, whose workspace they reuse.
            problem = ProblemInput.ReadAsync(file, reading, cancellation).GetAwaiter().GetResult();
            SolveResult result = Solver.SolveWith(problem, method, options, cancellation);
            return new(file, method, problem, result, result.Status, result.Answer.Message, result.Status.IsAnswer() ? Cli.ExitCode.Done : Cli.ExitCode.NotDone);
        }
        catch (OperationCanceledException)
        {
            return new(file, method, problem, null, SolveStatus.Cancelled, null, Cli.ExitCode.NotDone);
        }
        catch (Exception failure)
        {
            return new(file, method, problem, null, SolveStatus.Error, Failures.Describe(failure), Failures.ExitCodeOf(failure));
        }
    }
}
