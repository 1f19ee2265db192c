using BatchSolver.Lp.Building;

namespace BatchSolver.Lp.Formats;

/// <summary>Reads the rows of an LP file: sum ≤ number, number ≤ sum, number ≤ sum ≤ number, and sum ≤ sum.</summary>
internal sealed class LpRows(LpScanner scanner, LpExpressions expressions, ProblemDraft draft, ReadLog log)
{
    private double _lower, _upper;
    private bool _endedInVariable;

    public void Read(bool isCut)
    {
        if (_endedInVariable && scanner.AtSign && scanner.LabelLength() == 0)
            throw log.Error("this may be a new row or more of the last; name each row, or keep all variables on the left");

        string? label = scanner.TakeLabel();
        int line = log.Line;
        if (label is not null) scanner.Require();
        ReadSides();
        log.CheckBounds(_lower, _upper, label);
        if (scanner.Rest.StartsWith("<->")) throw log.NotLinear("indicator constraints");
        if (!AtEndOfRow())
            throw scanner.AtRelation ? log.Error("write a ranged row as: lower <= sum <= upper") : scanner.Expected("the end of the row");

        if (isCut)
        {
            log.Warn("cut", "the user cut is dropped: cuts are no part of the model", line);
            return;
        }

        if (label is not null && draft.Rows.Find(label) >= 0)
        {
            log.Warn("repeated row", $"the name {ReadLog.Quote(label)} is taken; this row counts too, under a name made for it", line);
            label = null;
        }

        int row = draft.NewRow(label, _lower, _upper, log);
        foreach ((int column, double coefficient) in expressions.Terms) draft.NewEntry(row, column, coefficient, log);
    }

    private void ReadSides()
    {
        expressions.Terms.Clear();
        (_lower, _upper, _endedInVariable) = (double.NegativeInfinity, double.PositiveInfinity, false);

        // Writers give a row without variables as "<= 5" or as "0 <= 5".
        bool isEmpty = scanner.AtRelation;
        double left = isEmpty ? 0 : expressions.Read(SumPlace.Wrapped, 1);
        int leftTerms = expressions.Terms.Count;
        Relation relation = scanner.TakeRelation();
        if (leftTerms == 0 && !isEmpty && !RestIsNumber())
        {
            ReadReversed(left, relation);
            return;
        }

        double right = expressions.Read(SumPlace.Last, -1);
        _endedInVariable = expressions.Terms.Count > leftTerms;
        if (_endedInVariable) log.Warn("variable on the right", "variables on the right are moved to the left; most solvers refuse them");
        Limit(relation, right, leftTerms > 0 ? Moved(left) : left);
    }

    private void ReadReversed(double bound, Relation relation)
    {
        double inner = Moved(expressions.Read(SumPlace.Wrapped, 1));
        Limit(relation.Reversed(), bound, inner);
        if (!scanner.AtRelation) return;

        if (scanner.TakeRelation() != relation || relation == Relation.Equal) throw log.Error("a ranged row needs <= twice or >= twice");
        int terms = expressions.Terms.Count;
        Limit(relation, expressions.Read(SumPlace.Last, 1), inner);
        if (expressions.Terms.Count > terms) throw log.Error("a ranged row must end in a number");
    }

    private bool AtEndOfRow() =>
        scanner.AtLineEnd || scanner.IsFirstOnLine || scanner.LabelLength() > 0 || LpSyntax.Keyword(scanner.Rest).Section != LpSection.None;

    private bool RestIsNumber() => NumberText.TryParse(Words.Trim(scanner.Rest), out _);

    private double Moved(double constant)
    {
        if (constant != 0)
            log.Warn("constant", "a constant beside the variables is moved to the other side; some solvers drop or refuse it");
        return constant;
    }

    private void Limit(Relation relation, double bound, double constant)
    {
        if (double.IsInfinity(constant) && double.IsInfinity(bound)) throw log.Error("both sides of the row are infinite");
        double limit = log.Bound(log.Bound(bound) - constant);
        if (relation != Relation.AtMost) _lower = limit;
        if (relation != Relation.AtLeast) _upper = limit;
    }
}
