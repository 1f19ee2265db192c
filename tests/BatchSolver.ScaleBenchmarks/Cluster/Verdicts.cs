namespace BatchSolver.ScaleBenchmarks;

/// <summary>Prints figures beside their targets, and gives the exit code.</summary>
internal sealed class Verdicts
{
    public int ExitCode { get; private set; }

    public void Check(bool holds, string finding, string target)
    {
        Console.WriteLine($"{finding} (target: {target}): {(holds ? "holds" : "MISSED")}");
        if (!holds) ExitCode = 1;
    }
}
