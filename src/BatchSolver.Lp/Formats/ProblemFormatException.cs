namespace BatchSolver.Lp;

/// <summary>A problem that is malformed, too large or not a linear program. The message names the file, the line and the cause.</summary>
public sealed class ProblemFormatException : FormatException
{
    internal ProblemFormatException(string file, int line, string cause)
        : base(Locate(file, line, cause)) => (File, Line, Cause) = (file, line, cause);

    /// <summary>The path or name under which the problem was read.</summary>
    public string File { get; }

    /// <summary>The line, from 1; or 0 where the cause concerns the whole file.</summary>
    public int Line { get; }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }

    internal static string Locate(string file, int line, string text) => line > 0 ? $"{file}: line {line}: {text}" : $"{file}: {text}";
}
