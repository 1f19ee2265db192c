using BatchSolver.Lp.Building;

namespace BatchSolver.Lp.Formats;

/// <summary>Reads the bounds of an LP file, and its lists of integer and binary variables.</summary>
internal sealed class LpBounds(LpScanner scanner, LpExpressions expressions, ProblemDraft draft, ReadLog log)
{
    // The lines that gave variables their bounds.
    private readonly Dictionary<int, int> _lowerLines = [], _upperLines = [];
    private readonly HashSet<int> _binaries = [];

    public void Read()
    {
        (double Value, Relation Relation)? first = null;
        if (StartsWithNumber()) first = (TakeNumber(), TakeRelation(reversed: true));

        int column = expressions.TakeVariable(shouldExist: true);
        if (first is var (value, relation)) Set(column, relation, value);
        scanner.Require();

        if (first is null && scanner.Name.Is("free"))
        {
            scanner.Take("free".Length);
            Set(column, Relation.AtLeast, double.NegativeInfinity);
            Set(column, Relation.AtMost, double.PositiveInfinity);
        }
        else if (first is null || scanner.AtRelation)
        {
            Relation second = TakeRelation(reversed: false);
            if (first is { Relation: var other } && (other == second || other == Relation.Equal || second == Relation.Equal))
                throw log.Error("two bounds on a line need <= twice or >= twice");
            Set(column, second, TakeNumber());
            CheckEnd();
        }
    }

    public void MarkInteger(string name, bool isBinary)
    {
        log.MeetInteger(name);
        int column = expressions.Variable(name, shouldExist: true);
        if (isBinary) _binaries.Add(column);
    }

    public void Finish()
    {
        foreach (int column in _binaries)
        {
            draft.ColumnLower[column] = Math.Max(draft.ColumnLower[column], 0);
            draft.ColumnUpper[column] = Math.Min(draft.ColumnUpper[column], 1);
        }

        foreach ((int column, int line) in _upperLines)
        {
            if (draft.ColumnUpper[column] < 0 && !_lowerLines.ContainsKey(column))
                log.Warn("negative upper", $"{Named(column)} keeps its lower bound of 0, above this one; -inf <= would drop it", line);
        }
    }

    // A variable may be called inf, and then "free" or a number stands where a bound would have the variable.
    private bool StartsWithNumber()
    {
        ReadOnlySpan<char> name = scanner.Name;
        if (!NumberText.IsInfinity(name)) return name.IsEmpty;
        ReadOnlySpan<char> other = Words.Trim(scanner.After(name.Length).TrimStart("<>=≤≥"));
        return draft.Columns.Find(name) < 0 && other.Length < scanner.After(name.Length).Length && LpSyntax.NameLength(other, false) > 0;
    }

    private double TakeNumber()
    {
        int sign = scanner.TakeSigns(), length = LpSyntax.NumberLength(scanner.Rest);
        if (length > 0) length += LpSyntax.ExponentLength(scanner.Rest[length..], 'd');
        else if (NumberText.IsInfinity(scanner.Name)) length = scanner.Name.Length;
        else throw scanner.Expected("a number");
        return log.Bound(sign * log.Number(scanner.Take(length)));
    }

    private Relation TakeRelation(bool reversed)
    {
        scanner.Require();
        if (!scanner.AtRelation) throw scanner.Expected("<=, >=, = or free (a bound is on one variable, without a coefficient)");
        Relation relation = scanner.TakeRelation();
        return reversed ? relation.Reversed() : relation;
    }

    // Several bounds may share a line, but "x <= 2 + 3" is not two of them.
    private void CheckEnd()
    {
        if (scanner.AtLineEnd || LpSyntax.Keyword(scanner.Rest).Section != LpSection.None) return;
        if (!scanner.Rest.ContainsAny("<>=≤≥") && !scanner.Rest.Contains("free", StringComparison.OrdinalIgnoreCase))
            throw scanner.Expected("the end of the bound");
    }

    private void Set(int column, Relation relation, double value)
    {
        if (relation != Relation.AtMost) Replace(draft.ColumnLower, _lowerLines, column, value);
        if (relation != Relation.AtLeast) Replace(draft.ColumnUpper, _upperLines, column, value);
        log.CheckBounds(draft.ColumnLower[column], draft.ColumnUpper[column], draft.Columns[column]);
    }

    private void Replace(List<double> bounds, Dictionary<int, int> lines, int column, double value)
    {
        if (!lines.TryAdd(column, log.Line) && bounds[column] != value)
            log.Warn("repeated bound", $"{Named(column)} has this bound already; the later one counts");
        bounds[column] = value;
    }

    private string Named(int column) => ReadLog.Quote(draft.Columns[column]);
}
