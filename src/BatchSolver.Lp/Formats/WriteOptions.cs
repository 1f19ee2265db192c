namespace BatchSolver.Lp;

/// <summary>Choices for writing a problem.</summary>
public sealed record WriteOptions
{
    /// <summary>
    /// Whether to write MPS and LP for the strictest readers, such as GLPK: names become short ASCII and never a keyword, and in
    /// MPS a maximisation becomes the minimisation of the negated objective.
    /// </summary>
    public bool Portable { get; init; }

    /// <summary>Told of everything that the file does not keep as it was, such as a name that the format cannot spell.</summary>
    public Action<string>? OnWarning { get; init; }
}
