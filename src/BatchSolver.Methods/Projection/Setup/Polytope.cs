using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>What takes up the violation of a start that breaks rows.</summary>
internal enum Stiffness
{
    /// <summary>An artificial variable, numbered last.</summary>
    Hard,

    /// <summary>The rows themselves, once <see cref="Polytope.MakeElastic"/> has been called.</summary>
    Elastic,
}

/// <summary>
/// The scaled problem and the point on it: maximise cost·x subject to lower ≤ (x, Ax) ≤ upper. Constraints are numbered with the
/// variables first and the rows after them; the padding that follows has no bounds.
/// </summary>
internal sealed class Polytope
{
    // A few of the piecewise terms tell their typical size as well as all do.
    private const int SampledTerms = 64;

    private readonly Block _hardLower, _hardUpper, _values, _cost;
    private readonly PiecewiseCosts? _soft;
    private Block _lower, _upper;
    private bool _isArtificialRetired;

    /// <summary>
    /// Begins at the point within the variables' bounds that is nearest to the one given, or to the origin.
    /// </summary>
    public Polytope(
        ElasticProblem problem, Metric metric, ReadOnlySpan<double> given, Workspace workspace,
        Stiffness stiffness = Stiffness.Hard, ReadOnlySpan<sbyte> tightRows = default)
    {
        (Source, _soft) = problem;
        Metric = metric;
        Workspace = workspace;
        Rows = Source.RowCount;

        ReadOnlySpan<double> start = WithinBounds(given), activities = ScaledActivities(start);
        Artificial = stiffness == Stiffness.Hard ? ArtificialColumn.For(Source, metric, activities, tightRows) : null;
        Variables = Source.ColumnCount + (Artificial is null ? 0 : 1);
        Size = Vectors.Padded(Variables + ((Rows + PanelMatrix.Height - 1) / PanelMatrix.Height * PanelMatrix.Height));

        _hardLower = _lower = workspace.Take(Size);
        _hardUpper = _upper = workspace.Take(Size);
        _values = workspace.TakeZeros(Size);
        _cost = workspace.TakeZeros(Vectors.Padded(Variables));
        SetVariables(start);
        SetRows(activities);
        CostScale = ScaleCost();
    }

    /// <summary>Null while every constraint is hard.</summary>
    public Penalties? Penalties { get; private set; }

    /// <summary>The most walls that a step can meet.</summary>
    public int WallCount => (2 * (Variables + Rows)) + (_soft?.BreakpointCount ?? 0);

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

    /// <summary>The lower bounds; for an elastic constraint, that of its present cell.</summary>
    public Span<double> Lower => _lower.Span;

    public Span<double> Upper => _upper.Span;

    public ReadOnlySpan<double> HardLower => _hardLower.Span;

    public ReadOnlySpan<double> HardUpper => _hardUpper.Span;

    /// <summary>(x, Ax).</summary>
    public Span<double> Values => _values.Span;

    public Span<double> Point => Values[..Variables];

    /// <summary>The largest violation of a row, or the largest that the artificial variable still covers.</summary>
    public double Infeasibility =>
        Artificial is null ? HardViolation() : Math.Max(_values[Variables - 1], 0) * Artificial.Largest;

    public bool IsFeasible =>
        Artificial is null
            ? Penalties is not { Violated: > 0 }
            : _isArtificialRetired || Infeasibility <= Tolerance.Slack;

    /// <summary>Whether a constraint's hard bounds are one.</summary>
    public bool IsEquality(int constraint) => _hardLower[constraint] == _hardUpper[constraint];

    public bool IsViolated(int constraint) => Penalties?.IsViolated(constraint) == true;

    /// <summary>Accepts what little violation the artificial variable still covers.</summary>
    public void RetireArtificial() => _isArtificialRetired = true;

    /// <summary>Gives the constraints cells and penalties. An engine must not have been made yet.</summary>
    public void MakeElastic()
    {
        _lower = Workspace.Take(Size);
        _upper = Workspace.Take(Size);
        HardLower.CopyTo(Lower);
        HardUpper.CopyTo(Upper);
        Penalties = new Penalties(this, _soft);
        Penalties.Locate();
    }

    public void SetBounds(int constraint, double lower, double upper) =>
        (_lower[constraint], _upper[constraint]) = (lower, upper);

    /// <summary>A constraint's scaled value per unit of its own.</summary>
    public double ScaleOf(int constraint) =>
        constraint >= Variables ? Metric.Rows[constraint - Variables] : constraint < Source.ColumnCount ? 1 / Metric.Columns[constraint] : 1;

    public double Bound(int constraint, int side) => side > 0 ? _upper[constraint] : _lower[constraint];

    public double Slack(int constraint, int side) => side * (Bound(constraint, side) - _values[constraint]);

    private double HardViolation() => Blocking.WorstViolation(Values, HardLower, HardUpper);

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
        Span<double> penalties = stackalloc double[SampledTerms];
        SamplePenalties(penalties);

        double largest = Math.Max(Vectors.MaxAbs(cost), Vectors.MaxAbs(penalties));
        double typical = Math.Max(
            Magnitude.Of(penalties.ContainsAnyExcept(0) ? penalties : cost), largest / Tolerance.LargestCost);
        double scale = (Source.Sense == ObjectiveSense.Maximize ? 1 : -1) / (largest == 0 ? 1 : typical);
        Vectors.Scale(cost, scale);
        return scale;
    }

    private void SamplePenalties(Span<double> penalties)
    {
        penalties.Clear();
        for (int s = 0, count = Variables + Rows; _soft is not null && s < Math.Min(penalties.Length, count); s++)
        {
            int k = count <= penalties.Length ? s : (int)((long)s * count / penalties.Length);
            penalties[s] = Math.Max(Math.Abs(_soft.Slope(k, 0)), Math.Abs(_soft.Slope(k, _soft.Bends(k)))) / ScaleOf(k);
        }
    }
}
