namespace BatchSolver.Lp.Formats;

/// <summary>What the comments at the head of an MPS file give away.</summary>
internal sealed class MpsComments
{
    private ObjectiveSense? _sense;
    private int _senseLine;
    private bool _hasClass, _hasFormat;

    /// <summary>Whether GLPK wrote the file, which gives the objective's constant the sign that no one else does.</summary>
    public bool IsFromGlpk => _hasClass && _hasFormat;

    public void Read(ReadOnlySpan<char> comment, int line)
    {
        int colon = comment.IndexOf(':');
        if (colon < 0) return;
        ReadOnlySpan<char> key = Words.Trim(comment[..colon]), value = Words.Trim(comment[(colon + 1)..]);
        if (key.Is("SENSE") && Words.Sense(value) is { } sense) (_sense, _senseLine) = (sense, line);
        _hasClass |= key.Is("Class") && (value.Is("LP") || value.Is("MIP"));
        _hasFormat |= key.Is("Format") && (value.Is("Free MPS") || value.Is("Fixed MPS"));
    }

    /// <summary>The sense: OBJSENSE's, else that of PuLP's comment, else minimise.</summary>
    public ObjectiveSense Settle(ObjectiveSense? declared, ReadLog log)
    {
        if (declared is not null && _sense is not null && declared != _sense)
            log.Warn("sense", "this comment contradicts OBJSENSE, and is ignored", _senseLine);
        if (declared is null && _sense == ObjectiveSense.Maximize)
            log.Warn("sense", "maximising, as this comment says; solvers that skip comments minimise", _senseLine);
        if (declared is null && _sense is null && IsFromGlpk)
            log.Warn("sense", "minimising; GLPK does not write the sense into MPS, so if the model maximises, add OBJSENSE MAX", line: 0);
        return declared ?? _sense ?? ObjectiveSense.Minimize;
    }
}
