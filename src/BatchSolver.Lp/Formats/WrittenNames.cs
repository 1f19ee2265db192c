using System.Globalization;

namespace BatchSolver.Lp.Formats;

/// <summary>A problem's names as MPS or LP can spell them. Those that need no change keep their spelling; all stay distinct.</summary>
internal sealed class WrittenNames
{
    // The punctuation that CPLEX and GLPK allow in LP names. Their names end at 255 characters, which leaves room for a number.
    private const string LpPunctuation = "!\"#$%&(),./;?@_`'{}|~";
    private const int PortableLength = 255, NumberRoom = 12;

    private readonly ProblemFormat _format;
    private readonly bool _isPortable;
    private (string From, string To)? _firstChange;
    private int _changes;

    public WrittenNames(LinearProgram problem, ProblemFormat format, WriteOptions options)
    {
        (_format, _isPortable) = (format, options.Portable);
        Title =
            string.Concat(problem.Name.Take(ProblemLimits.NameLength).Select(c => char.IsControl(c) || Words.IsBlank(c) ? ' ' : c)).Trim();
        Columns = Spell(problem.ColumnCount, problem.ColumnName);
        Rows = Spell(problem.RowCount, problem.RowName);
        for (var taken = Rows.Where(name => name.StartsWith(Objective, StringComparison.Ordinal)).ToHashSet(); taken.Contains(Objective);)
            Objective += "_";

        if (_firstChange is var (from, to))
            options.OnWarning?.Invoke($"names changed to suit the format: {_changes}, such as {ReadLog.Quote(from)} to {ReadLog.Quote(to)}");
    }

    public string Title { get; }

    public string Objective { get; } = "obj";

    public string[] Columns { get; }

    public string[] Rows { get; }

    private int Longest => _isPortable ? PortableLength : ProblemLimits.NameLength;

    private string[] Spell(int count, Func<int, string> nameOf)
    {
        string[] given = [.. Enumerable.Range(0, count).Select(nameOf)], names = Array.ConvertAll(given, Legal);
        HashSet<string>? taken = null;
        for (int k = 0; k < count; k++)
        {
            if (names[k] == given[k]) continue;
            taken ??= [.. given];
            string stem = names[k][..Math.Min(names[k].Length, Longest - NumberRoom)];
            for (int number = k + 1; !taken.Add(names[k]); number += count)
                names[k] = string.Create(CultureInfo.InvariantCulture, $"{stem}_{number}");
            _firstChange ??= (given[k], names[k]);
            _changes++;
        }

        return names;
    }

    private string Legal(string name)
    {
        if (!name.All(c => Legal(c) == c)) name = string.Concat(name.Select(Legal));
        if (_format == ProblemFormat.Lp && name[^1] == ';') name += "_";
        if (StandIns.IsReserved(name) || (_format == ProblemFormat.Lp ? MisleadsLp(name) : MisleadsMps(name))) name = "_" + name;
        return name.Length <= Longest ? name : name[..(Longest - NumberRoom)];
    }

    private char Legal(char c)
    {
        if (char.IsAsciiLetterOrDigit(c)) return c;
        if (Words.IsBlank(c) || char.IsControl(c) || (_isPortable && !char.IsAscii(c))) return '_';
        if (_format == ProblemFormat.Mps) return c;
        if (!char.IsAscii(c)) return LpSyntax.IsInName(c) ? c : '_';
        return c switch { '[' => '(', ']' => ')', _ => LpPunctuation.Contains(c) ? c : '_' };
    }

    private static bool MisleadsMps(string name) => name[0] is '$' or '*' || name.AsSpan().Trim("'\"").Is("MARKER");

    private bool MisleadsLp(string name) =>
        name[0] is '.' or '(' || LpSyntax.NameLength(name, endsAtBlank: false) == 0 || name.AsSpan().Is("nan") || NumberText.IsInfinity(name)
        || (_isPortable && (LpSyntax.Keyword(name).Section != LpSection.None || Words.Sense(name) is not null || name.AsSpan().Is("free")));
}
