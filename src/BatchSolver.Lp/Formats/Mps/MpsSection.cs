namespace BatchSolver.Lp.Formats;

internal enum MpsSection
{
    None,
    Name,
    ObjectiveSense,
    ObjectiveName,
    Rows,
    UserCuts,
    Columns,
    RightHandSides,
    Ranges,
    Bounds,
    NotLinear,
    End,
}

internal static class MpsSections
{
    private const int LongestKeyword = 12;

    /// <summary>The section that a keyword opens, and for one that no linear program has, what it holds.</summary>
    public static (MpsSection Section, string? Holds) Find(ReadOnlySpan<char> word)
    {
        if (word.Length > LongestKeyword) return default;
        Span<char> upper = stackalloc char[word.Length];
        word.ToUpperInvariant(upper);
        return upper switch
        {
            "NAME" => (MpsSection.Name, null),
            "OBJSENSE" or "OBJSENS" => (MpsSection.ObjectiveSense, null),
            "OBJNAME" => (MpsSection.ObjectiveName, null),

            // Lazy constraints bind like any others.
            "ROWS" or "LAZYCONS" or "DELAYEDROWS" => (MpsSection.Rows, null),
            "USERCUTS" or "MODELCUTS" => (MpsSection.UserCuts, null),
            "COLUMNS" => (MpsSection.Columns, null),
            "RHS" => (MpsSection.RightHandSides, null),
            "RANGES" => (MpsSection.Ranges, null),
            "BOUNDS" => (MpsSection.Bounds, null),
            "ENDATA" => (MpsSection.End, null),
            "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" or "QUADS" or "HESSIAN" => (MpsSection.NotLinear, "quadratic terms"),
            "CSECTION" => (MpsSection.NotLinear, "conic constraints"),
            "SOS" or "SETS" => (MpsSection.NotLinear, "special ordered sets (SOS)"),
            "INDICATORS" => (MpsSection.NotLinear, "indicator constraints"),
            "GENCONS" => (MpsSection.NotLinear, "general constraints"),
            "PWLOBJ" or "PWLNAM" or "PWLCON" or "PWL" => (MpsSection.NotLinear, "piecewise-linear functions"),
            "SCENARIOS" => (MpsSection.NotLinear, "several scenarios"),
            _ => default,
        };
    }
}
