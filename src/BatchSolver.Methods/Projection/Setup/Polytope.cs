using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// The scaled problem and the point on it: maximise cost·x subject to lower ≤ (x, Ax) ≤ upper. Constraints are numbered with the
/// variables first and the rows after them; the padding that follows has no bounds.
/// </summary>
internal sealed class Polytope
{
    private readonly Block _lower, _upper, _values, _cost;

    /// <summary>
    /// Begins at the point within the variables' bounds that is nearest to the one given, or to the origin. Where that breaks rows,
    /// an artificial variable, numbered last, takes up the violation.
    /// </summary>
    public Polytope(LinearProgram source, Metric metric, ReadOnlySpan<double> given, Workspace workspace)
    {
        Source = source;
        Metric = metric;
        Workspace = workspace;
        Rows = source.RowCount;

        ReadOnlySpan<double> start = WithinBounds(given), activities = ScaledActivities(start);
        Artificial = ArtificialColumn.For(source, metric, activities);
        Variables = source.ColumnCount + (Artificial is null ? 0 : 1);
        Size = Vectors.Padded(Variables + ((Rows + PanelMatrix.Height - 1) / PanelMatrix.Height * PanelMatrix.Height));

        (_lower, _upper) = (workspace.Take(Size), workspace.Take(Size));
        (_values, _cost) = (workspace.TakeZeros(Size), workspace.TakeZeros(Vectors.Padded(Variables)));
        SetVariables(start);
        SetRows(activities);
        CostScale = ScaleCost();
    }

    public LinearProgram Source { get; }

    public Metric Metric { get; }

    public Workspace Workspace { get; }

    public ArtificialColumn? Artificial { get; }

    public int Variables { get; }

    public int Rows { get; }

    /// <summary>The length of a vector over all constraints.</summary>
    public int Size { get; }

    /// <summary>The scaled objective per unit of the problem's own; negative when minimising.</summary>
    public double CostScale { get; }

    public Span<double> Cost => _cost.Span;

    public Span<double> Lower => _lower.Span;

    public Span<double> Upper => _upper.Span;

    /// <summary>(x, Ax).</summary>
    public Span<double> Values => _values.Span;

    public Span<double> Point => Values[..Variables];

    /// <summary>The problem's own objective at the point.</summary>
    public double Objective => (Vectors.Dot(Point, Cost) / CostScale) + Source.ObjectiveConstant;

    /// <summary>The largest violation of a row that the artificial variable still covers.</summary>
    public double Infeasibility => Artificial is null ? 0 : Math.Max(_values[Variables - 1], 0) * Artificial.Largest;

    public bool IsEquality(int constraint) => _lower[constraint] == _upper[constraint];

    /// <summary>A constraint's scaled value per unit of its own.</summary>
    public double ScaleOf(int constraint) =>
        constraint >= Variables ? Metric.Rows[constraint - Variables] : constraint < Source.ColumnCount ? 1 / Metric.Columns[constraint] : 1;

    public double Bound(int constraint, int side) => side > 0 ? _upper[constraint] : _lower[constraint];

    public double Slack(int constraint, int side) => side * (Bound(constraint, side) - _values[constraint]);

    private Span<double> WithinBounds(ReadOnlySpan<double> given)
    {
        Span<double> point = Workspace.Take(Source.ColumnCount).Span;
        ReadOnlySpan<double> lower = Source.ColumnLower, upper = Source.ColumnUpper;
        for (int j = 0; j < point.Length; j++) point[j] = Math.Clamp(given.IsEmpty || !double.IsFinite(given[j]) ? 0 : given[j], lower[j], upper[j]);
        return point;
    }

    private Span<double> ScaledActivities(ReadOnlySpan<double> start)
    {
        Span<double> activities = Workspace.TakeZeros(Rows).Span;
        for (int j = 0; j < start.Length; j++)
        {
            if (start[j] != 0) Columns.AddScaled(activities, start[j], Source.Matrix, j);
        }

        Vectors.Multiply(activities, activities, Metric.Rows);
        return activities;
    }

    private void SetVariables(ReadOnlySpan<double> start)
    {
        Span<double> lower = Lower, upper = Upper, values = Values;
        for (int j = 0; j < Source.ColumnCount; j++)
        {
            double inverse = 1 / Metric.Columns[j];
            (lower[j], upper[j], values[j]) = (Source.ColumnLower[j] * inverse, Source.ColumnUpper[j] * inverse, start[j] * inverse);
        }

        if (Artificial is not null)
            (lower[Variables - 1], upper[Variables - 1], values[Variables - 1]) = (0, double.PositiveInfinity, Artificial.Start);
    }

    private void SetRows(ReadOnlySpan<double> activities)
    {
        Vectors.Multiply(Lower.Slice(Variables, Rows), Source.RowLower, Metric.Rows);
        Vectors.Multiply(Upper.Slice(Variables, Rows), Source.RowUpper, Metric.Rows);
        Lower[(Variables + Rows)..].Fill(double.NegativeInfinity);
        Upper[(Variables + Rows)..].Fill(double.PositiveInfinity);
        activities.CopyTo(Values[Variables..]);
        if (Artificial is not null) Vectors.AddScaled(Values.Slice(Variables, Rows), Artificial.Start, Artificial.Entries);
    }

    // The typical cost becomes 1, and not the largest: a few huge penalties must not make all other costs look like zero.
    private double ScaleCost()
    {
        Span<double> cost = Cost[..Source.ColumnCount];
        Vectors.Multiply(cost, Source.Objective, Metric.Columns);
        double largest = Vectors.MaxAbs(cost), typical = Math.Max(Magnitude.Of(cost), largest / Tolerance.LargestCost);
        double scale = (Source.Sense == ObjectiveSense.Maximize ? 1 : -1) / (largest == 0 ? 1 : typical);
        Vectors.Scale(cost, scale);
        return scale;
    }
}
