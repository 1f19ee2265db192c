namespace BatchSolver.Studies.Definition.Syntax;

/// <summary>Collects a study's mistakes and warnings, so that all are reported at once.</summary>
internal sealed class StudyLog
{
    // More would not be read, and a hostile document could have millions.
    private const int MostReported = 100;

    private readonly List<(int Place, StudyMistake Mistake)> _mistakes = [];
    private readonly List<string> _warnings = [];
    private readonly StudyLog _study;
    private readonly string _file;
    private readonly int? _place;

    public StudyLog(string file) => (_file, _study) = (file, this);

    private StudyLog(StudyLog study, string file, int place) => (_study, _file, _place) = (study, file, place);

    public IReadOnlyList<string> Warnings => _warnings;

    public int MistakeCount => _study._mistakes.Count;

    /// <summary>Text from the document, fit to stand in a one-line message.</summary>
    public static string Shorten(string text, int length = 80) =>
        string.Concat(text.EnumerateRunes().Take(length).Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()))
        + (text.Length > length ? "..." : "");

    /// <summary>The log of a file that the study names on this line.</summary>
    public StudyLog Within(string file, int line) => new(_study, file, line);

    /// <exception cref="StudyFormatException">There are so many that reading on is pointless.</exception>
    public void Add(int line, string cause)
    {
        var mistake = new StudyMistake(_file, line, Shorten(cause, 600));
        if (_study._mistakes.Exists(earlier => earlier.Mistake == mistake)) return;
        _study._mistakes.Add((_place ?? line, mistake));
        if (MistakeCount < MostReported) return;
        _study._mistakes.Add((int.MaxValue, new StudyMistake(_study._file, 0, $"reading stopped after {MostReported} mistakes")));
        _study.ThrowIfAny();
    }

    public void Warn(int line, string text) => Warn(new StudyMistake(_file, line, text).ToString());

    public void Warn(string located)
    {
        if (_study._warnings.Count < MostReported && !_study._warnings.Contains(located)) _study._warnings.Add(located);
    }

    /// <summary>A mistake after which nothing more can be read.</summary>
    public StudyFormatException Fatal(int line, string cause) => new(_file, line, Shorten(cause, 600));

    /// <summary>The result of a step that throws <see cref="FormatException"/>; or null, with the mistake noted.</summary>
    public T? Try<T>(int line, Func<T> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (FormatException wrong) when (wrong is not StudyFormatException)
        {
            Add(line, wrong.Message);
            return null;
        }
    }

    public void ThrowIfAny()
    {
        if (_mistakes.Count > 0) throw new StudyFormatException([.. _mistakes.OrderBy(found => found.Place).Select(found => found.Mistake)]);
    }
}
