namespace BatchSolver.Studies.Definition;

/// <summary>One thing wrong with a study.</summary>
/// <param name="File">The study, or the problem file or table that it names.</param>
/// <param name="Line">From 1; or 0 where the cause concerns the whole file.</param>
/// <param name="Cause">What is wrong.</param>
public sealed record StudyMistake(string File, int Line, string Cause)
{
    public override string ToString() => Line > 0 ? $"{File}: line {Line}: {Cause}" : $"{File}: {Cause}";
}

/// <summary>A study that cannot run. The message has all its mistakes, one a line.</summary>
public sealed class StudyFormatException(IReadOnlyList<StudyMistake> mistakes)
    : FormatException(
        mistakes.Count == 1 ? mistakes[0].ToString() : $"the study has {mistakes.Count} mistakes\n{string.Join('\n', mistakes)}")
{
    public StudyFormatException(string file, int line, string cause)
        : this([new StudyMistake(file, line, cause)])
    {
    }

    public IReadOnlyList<StudyMistake> Mistakes { get; } = mistakes;
}
