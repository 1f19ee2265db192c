namespace BatchSolver.Cli;

internal static class ExitCode
{
    /// <summary>Infeasible and unbounded are answers too.</summary>
    public const int Done = 0;

    public const int NotDone = 1;

    public const int BadInput = 2;
}
