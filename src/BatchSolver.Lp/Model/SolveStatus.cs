namespace BatchSolver.Lp;

/// <summary>How a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>An optimum was found.</summary>
    Optimal,

    /// <summary>No point meets all constraints.</summary>
    Infeasible,

    /// <summary>The problem is feasible and its objective improves without end.</summary>
    Unbounded,

    /// <summary>The time ran out.</summary>
    TimeLimit,

    /// <summary>The iterations ran out.</summary>
    IterationLimit,

    /// <summary>The method stopped making progress.</summary>
    Stalled,

    /// <summary>The method gave an answer that the verifier rejected.</summary>
    Inaccurate,

    /// <summary>The solve was cancelled.</summary>
    Cancelled,

    /// <summary>The problem could not be read, or the method failed or refused it.</summary>
    Error,
}

/// <summary>The statuses as files, tables and messages spell them.</summary>
public static class SolveStatuses
{
    private static readonly string[] Names =
        ["optimal", "infeasible", "unbounded", "time-limit", "iteration-limit", "stalled", "inaccurate", "cancelled", "error"];

    /// <summary>The status's name, such as <c>time-limit</c>.</summary>
    public static string ToText(this SolveStatus status) => Names[(int)status];

    /// <summary>Whether the status settles the problem: optimal, infeasible or unbounded.</summary>
    public static bool IsAnswer(this SolveStatus status) => status <= SolveStatus.Unbounded;

    /// <summary>Reads a name that <see cref="ToText"/> gives, in any letter case.</summary>
    public static bool TryParse(string? text, out SolveStatus status)
    {
        for (status = SolveStatus.Optimal; status <= SolveStatus.Error; status++)
        {
            if (string.Equals(Names[(int)status], text, StringComparison.OrdinalIgnoreCase)) return true;
        }

        status = SolveStatus.Error;
        return false;
    }
}
