using System.Text;

namespace BatchSolver.Lp.Formats;

/// <summary>Finds the encoding, format and layout in which a file makes sense, and reads it that way.</summary>
internal sealed class ProblemReader
{
    private const int WesternCodePage = 1252;

    private readonly ProblemText _text;
    private readonly string _name;
    private readonly ReadOptions _options;

    private ProblemReader(Stream stream, string name, ReadOptions options)
    {
        (_name, _options) = (name, options);
        _text = new ProblemText(stream, NewLog());
    }

    public static LinearProgram Read(Stream stream, string name, ReadOptions options)
    {
        try
        {
            (LinearProgram problem, ReadLog log) = new ProblemReader(stream, name, options).ReadInAnyEncoding();
            log.Publish();
            return problem;
        }
        catch (InvalidDataException)
        {
            throw new ProblemFormatException(name, 0, "the gzip data is damaged");
        }
    }

    private (LinearProgram, ReadLog) ReadInAnyEncoding()
    {
        try
        {
            return ReadInAnyFormat();
        }
        catch (DecoderFallbackException)
        {
            _text.Encoding = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage) ?? Encoding.Latin1;
            (LinearProgram problem, ReadLog log) = ReadInAnyFormat();
            log.Warn("encoding", "the file is not UTF-8 and was read as Windows-1252; if its names look wrong, pass --encoding", line: 0);
            return (problem, log);
        }
    }

    private (LinearProgram, ReadLog) ReadInAnyFormat() => ReadMps();

    // The free layout reads every fixed file too, except where names hold spaces or are left blank, and there it fails.
    private (LinearProgram, ReadLog) ReadMps()
    {
        try
        {
            return ReadLines((lines, log) => new MpsReader(lines, log, isFixed: false).Read());
        }
        catch (ProblemFormatException asFree)
        {
            try
            {
                return ReadLines((lines, log) => new MpsReader(lines, log, isFixed: true).Read());
            }
            catch (ProblemFormatException asFixed) when (asFixed.Line <= asFree.Line)
            {
                throw asFree;
            }
        }
    }

    private (T, ReadLog) ReadLines<T>(Func<LineReader, ReadLog, T> read)
    {
        ReadLog log = NewLog();
        using var lines = new LineReader(_text.Open(), log);
        return (read(lines, log), log);
    }

    private ReadLog NewLog() => new(_name, _options);
}
