using BatchSolver.Lp;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// Moves an infeasible start toward the point where all rows have the same slack, in the sense of least squares. On a
/// tall problem a few conjugate-gradient steps get there, each at the cost of about two iterations. That point is
/// often feasible, and a path from deep inside is much shorter than one that begins on a wall.
/// </summary>
internal readonly ref struct CentreStart
{
    private const int RowsPerVariable = 3, MostSteps = 6;

    // Once the point is feasible, a further step saves about one iteration for this many variables.
    private const int VariablesPerStep = 12;

    // Where a step leaves more than this share of the squared residual, the rows have no centre to speak of.
    private const double SlowProgress = 0.5;

    // Rows that are there only as a limit can put the centre so far out that the way back would lose digits.
    private const double FarthestPerViolation = 100;

    private readonly Polytope _polytope;
    private readonly PanelMatrix _matrix;

    // Over the rows: the side of a lone bound; and the way to that bound, or to the middle of two.
    private readonly Span<double> _sides, _residual, _change;

    // Over all constraints, and over the variables.
    private readonly Span<double> _values, _direction, _gradient, _descent;

    private CentreStart(Polytope polytope, PanelMatrix matrix)
    {
        Workspace workspace = polytope.Workspace;
        int rows = matrix.Panels * PanelMatrix.Height, variables = Vectors.Padded(polytope.Variables);
        _polytope = polytope;
        _matrix = matrix;
        _sides = workspace.TakeZeros(rows).Span;
        _residual = workspace.TakeZeros(rows).Span;
        _change = workspace.Take(rows).Span;
        _values = workspace.Take(polytope.Size).Span;
        _direction = workspace.TakeZeros(polytope.Size).Span;
        _gradient = workspace.Take(variables).Span;
        _descent = workspace.TakeZeros(variables).Span;
        polytope.Values.CopyTo(_values);
    }

    private double Violation => Blocking.WorstViolation(_values, _polytope.HardLower, _polytope.HardUpper);

    /// <summary>Whether a solve without a start point may begin at the centre.</summary>
    public static bool Suits(ElasticProblem problem, ProjectionSettings settings)
    {
        LinearProgram hard = problem.Hard;
        bool isTall = hard.RowCount >= (long)RowsPerVariable * hard.ColumnCount;
        if (settings.Crash == Use.Off || problem.Soft is not null || !isTall) return false;

        // The centre of the rows says little about a point that is mostly held by its own bounds.
        int boxed = 0;
        for (int j = 0; j < hard.ColumnCount; j++)
            boxed += double.IsFinite(hard.ColumnUpper[j] - hard.ColumnLower[j]) ? 1 : 0;
        return 2 * boxed <= hard.ColumnCount;
    }

    /// <summary>Moves the point, if that lessens its violation. The polytope must not be elastic yet.</summary>
    public static void Move(Polytope polytope, SolveContext context)
    {
        if (polytope.Metric.Panels is not { } matrix) return;
        double violation = polytope.Infeasibility;
        if (violation <= Tolerance.Slack) return;

        var centre = new CentreStart(polytope, matrix);
        if (!centre.TryAim() || !centre.TryDescend(context)) return;

        centre.KeepWithinBounds(context);
        Span<double> move = centre._direction[..polytope.Variables];
        Vectors.Offset(move, centre._values, -1, polytope.Point);
        if (centre.Violation < violation && Vectors.MaxAbs(move) <= FarthestPerViolation * violation)
            centre._values.CopyTo(polytope.Values);
    }

    /// <summary>False where a row has no bound to aim at.</summary>
    private bool TryAim()
    {
        int first = _polytope.Variables;
        ReadOnlySpan<double> lower = _polytope.HardLower[first..], upper = _polytope.HardUpper[first..];
        for (int i = 0; i < _polytope.Rows; i++)
        {
            bool hasLower = double.IsFinite(lower[i]), hasUpper = double.IsFinite(upper[i]);
            if (!hasLower && !hasUpper) return false;

            _sides[i] = hasLower == hasUpper ? 0 : hasUpper ? 1 : -1;
            double target = hasLower == hasUpper ? 0.5 * (lower[i] + upper[i]) : hasUpper ? upper[i] : lower[i];
            _residual[i] = target - _values[first + i];
        }

        return true;
    }

    /// <summary>False where the numbers have overflowed.</summary>
    private bool TryDescend(SolveContext context)
    {
        int variables = _polytope.Variables;
        Span<double> rates = _direction[variables..];

        // The common slack is free, so it is taken out of the residual and of every change in it.
        double perSide = 1 / Math.Max(1, Vectors.Dot(_sides, _sides));
        Vectors.AddScaled(_residual, -perSide * Vectors.Dot(_sides, _residual), _sides);
        double squares = Vectors.Dot(_residual, _residual), lastSlope = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            double slope = FindDescent(context);
            if (slope == 0) break;

            Vectors.Offset(_direction[..variables], _descent, slope / lastSlope, _direction);
            context.CountWork(_matrix.Multiply(_direction, rates));
            Vectors.Offset(_change, rates, -perSide * Vectors.Dot(_sides, rates), _sides);
            double length = slope / Vectors.Dot(_change, _change), left = squares - (length * slope);
            if (!double.IsFinite(left)) return false;

            Vectors.AddScaled(_values, length, _direction);
            Vectors.AddScaled(_residual, -length, _change);
            bool isEnough = step >= variables / VariablesPerStep && Violation == 0;
            if (isEnough || (step > 0 && left > SlowProgress * squares)) break;
            (squares, lastSlope) = (left, slope);
        }

        return true;
    }

    /// <summary>Finds the steepest descent in the metric, and returns its squared length.</summary>
    private double FindDescent(SolveContext context)
    {
        _gradient.Clear();
        context.CountWork(_matrix.AddRows(_residual, _gradient));
        if (_polytope.Metric.Inner is { } inner) inner.Solve(_descent, _gradient);
        else _gradient.CopyTo(_descent);
        return Vectors.Dot(_gradient, _descent);
    }

    private void KeepWithinBounds(SolveContext context)
    {
        bool hasMoved = false;
        for (int j = 0; j < _polytope.Variables; j++)
        {
            double inside = Math.Clamp(_values[j], _polytope.HardLower[j], _polytope.HardUpper[j]);
            hasMoved |= inside != _values[j];
            _values[j] = inside;
        }

        if (hasMoved) context.CountWork(_matrix.Multiply(_values, _values[_polytope.Variables..]));
    }
}
