namespace BatchSolver.Lp.Formats;

/// <summary>
/// Takes the pieces of an LP file one at a time. What a word means depends on where it stands, so the parser asks for what it
/// expects. A piece is valid until the scanner next leaves its line.
/// </summary>
internal sealed class LpScanner(LineReader lines, ReadLog log)
{
    private const int LinesOfHeading = 3;

    private int _position, _lineStart, _lineEnd;

    /// <summary>Whether Gurobi wrote the file. It puts blanks around every operator, and operators inside names.</summary>
    public bool NamesEndAtBlanks { get; private set; }

    /// <summary>The objective's constant, which GLPK writes as a comment.</summary>
    public (double Value, int Line)? CommentedConstant { get; private set; }

    /// <summary>The name that most writers give in a comment on the first lines.</summary>
    public string ProblemName { get; private set; } = "";

    public int Line => lines.Number;

    /// <summary>What is left of the current line before any comment.</summary>
    public ReadOnlySpan<char> Rest => lines.Current[_position.._lineEnd];

    public bool IsFirstOnLine => _position == _lineStart;

    public bool IsIndented => _lineStart > 0;

    public bool AtLineEnd => _position == _lineEnd;

    public bool AtSign => Rest is [var first, ..] && LpSyntax.IsSign(first);

    public bool AtRelation => Rest is [var first, ..] && LpSyntax.IsRelation(first);

    /// <summary>The name that stands next on this line, or nothing.</summary>
    public ReadOnlySpan<char> Name => Rest[..LpSyntax.NameLength(Rest, NamesEndAtBlanks)];

    /// <summary>Moves to the next piece, on whichever line. False at the end of the file.</summary>
    public bool Advance()
    {
        while (AtLineEnd)
        {
            _position = _lineStart = _lineEnd = 0;
            if (!lines.MoveNext()) return false;
            ReadOnlySpan<char> line = lines.Current;
            int comment = line.IndexOf('\\');
            if (comment >= 0) ReadComment(line[(comment + 1)..]);
            _lineEnd = comment < 0 ? line.Length : comment;
            _position = _lineStart = Words.SkipBlanks(line[.._lineEnd], 0);
        }

        return true;
    }

    /// <summary>Moves to the next piece, which a whole file always has before its End.</summary>
    public void Require()
    {
        if (!Advance()) throw log.Error("there is no End: the file may be cut short");
    }

    /// <summary>What follows the next few characters on this line.</summary>
    public ReadOnlySpan<char> After(int length) => Rest[Words.SkipBlanks(Rest, length)..];

    /// <summary>Takes characters, and the blanks after them, without leaving the line.</summary>
    public ReadOnlySpan<char> Take(int length)
    {
        ReadOnlySpan<char> taken = Rest[..length];
        _position += Words.SkipBlanks(Rest, length);
        return taken;
    }

    /// <summary>The length of the label that stands next, with its colon; or 0.</summary>
    public int LabelLength()
    {
        ReadOnlySpan<char> rest = Rest;
        int end = 0;
        while (end < rest.Length && rest[end] != ':' && !Words.IsBlank(rest[end])) end++;
        if (NamesEndAtBlanks && Words.SkipWord(rest, end) is var wordEnd && wordEnd > 0 && rest[wordEnd - 1] == ':') return wordEnd;
        int colon = Words.SkipBlanks(rest, end);
        return end > 0 && colon < rest.Length && rest[colon] == ':' ? colon + 1 : 0;
    }

    /// <summary>Takes the label that stands next, if there is one.</summary>
    public string? TakeLabel() => LabelLength() is > 0 and var length ? log.Name(Words.Trim(Take(length)[..^1])) : null;

    /// <summary>Takes any number of signs, moves to what follows them and gives their product.</summary>
    public int TakeSigns()
    {
        int sign = 1;
        for (; AtSign; Require())
        {
            if (Rest.StartsWith("->")) throw log.NotLinear("indicator constraints");
            if (Take(1)[0] != '+') sign = -sign;
        }

        return sign;
    }

    public Relation TakeRelation()
    {
        int length = 0;
        while (length < Rest.Length && LpSyntax.IsRelation(Rest[length])) length++;
        return Rest[..length] switch
        {
            "<=" or "=<" or "<" or "≤" => Taken(Relation.AtMost),
            ">=" or "=>" or ">" or "≥" => Taken(Relation.AtLeast),
            "=" or "==" => Taken(Relation.Equal),
            _ => throw Expected("<=, >= or ="),
        };

        Relation Taken(Relation relation)
        {
            Take(length);
            Require();
            return relation;
        }
    }

    /// <summary>The error for a piece that does not belong here, with the likely reason where there is one.</summary>
    public ProblemFormatException Expected(string what) => Rest switch
    {
        ['[' or '^' or '*' or '²', ..] => log.NotLinear("quadratic terms"),
        [';', ..] => log.Error("statements do not end in a semicolon; this is the CPLEX LP format, not lp_solve's"),
        [',', >= '0' and <= '9', ..] => log.Error("write decimals with a point, and no commas"),
        _ when Name.Is("nan") => log.NaN(),
        _ => log.Error($"expected {what}, not {(AtLineEnd ? "the end of the line" : ReadLog.Quote(Rest[..Words.SkipWord(Rest, 0)]))}"),
    };

    private void ReadComment(ReadOnlySpan<char> comment)
    {
        const string Constant = "* constant term = ", Gurobi = " LP format - for model browsing";
        if (lines.Number <= LinesOfHeading && ProblemName.Length == 0) ProblemName = log.Name(NameIn(Words.Trim(comment)));
        NamesEndAtBlanks |= comment.StartsWith(Gurobi);
        if (comment.StartsWith(Constant) && Words.Trim(comment[Constant.Length..]) is [.. var number, '*', '\\'])
            CommentedConstant = (log.Coefficient(Words.Trim(number)), log.Line);
    }

    private static ReadOnlySpan<char> NameIn(ReadOnlySpan<char> comment) => Words.Trim(
        comment.StartsWith("Problem name:") ? comment["Problem name:".Length..]
        : comment.StartsWith("* Problem:") ? comment["* Problem:".Length..].TrimEnd("*\\")
        : default);
}
