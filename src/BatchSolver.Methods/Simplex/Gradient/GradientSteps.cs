using System.Runtime.Intrinsics;
using BatchSolver.Lp;
using BatchSolver.Methods.LinearAlgebra;
using static BatchSolver.Methods.Simplex.GradientSide;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// Projected gradient steps on the Lagrangian, down in the values and up in the duals (Chambolle and Pock), each drawn
/// toward the point of the last restart (Halpern). They move only the columns and rows that are <i>awake</i>.
/// </summary>
internal sealed class GradientSteps
{
    private const int StepsBetweenRestarts = 40;

    /// <summary>
    /// A restart is due once the steps have shrunk to the first share, or to the second and grow again.
    /// </summary>
    private const double ShrunkMuch = 0.2, ShrunkSome = 0.8;

    /// <summary>It is also due once this share of all steps have come since the last.</summary>
    private const double LongestRun = 0.2;

    private readonly GradientState _state;
    private readonly GradientSide _values, _duals;
    private readonly double[] _costs, _lower, _upper, _rowLower, _rowUpper, _beyond;

    public GradientSteps(AwakePart part, GradientState state)
    {
        SparseMatrix byColumn = part.Matrix, byRow = byColumn.Transpose();
        int[] columns = SlicedMatrix.ByLength(byColumn), rows = SlicedMatrix.ByLength(byRow);
        _state = state;
        _values = new GradientSide(byColumn, part.Columns, columns, rows, state);
        _duals = new GradientSide(byRow, part.Logicals, rows, columns, state);
        _costs = _values.Arrange(part.Cost);
        _lower = _values.Arrange(part.Lower);
        _upper = _values.Arrange(part.Upper);
        _rowLower = _duals.Arrange(part.Lower);
        _rowUpper = _duals.Arrange(part.Upper);
        _beyond = new double[_costs.Length];
        Work = byColumn.NonzeroCount + (2L * rows.Length) + columns.Length;
        if (double.IsNaN(state.Balance)) state.Balance = FirstBalance();
    }

    /// <summary>The counted work of one step.</summary>
    public long Work { get; }

    public void Step()
    {
        _state.Steps++;
        _state.Run++;

        // Most steps are not measured, and so can move the point at once.
        bool isMeasured = _state.Run == 1 || _state.Steps % StepsBetweenRestarts == 0;
        double pull = 1.0 / (_state.Run + 1);
        StepValues(pull, advances: !isMeasured);
        StepDuals(pull, advances: !isMeasured);
        if (!isMeasured) return;

        if (_state.Run == 1) _state.FirstLength = _state.LastLength = StepLength();
        if (_state.Steps % StepsBetweenRestarts == 0 && RestartIfDue()) return;
        _values.Advance(pull);
        _duals.Advance(pull);
    }

    /// <summary>Brings the state's vectors up to date.</summary>
    public void Save()
    {
        _values.SaveTo(_state);
        _duals.SaveTo(_state);
    }

    private double FirstBalance()
    {
        double costs = 0, sides = 0;
        for (int j = 0; j < _costs.Length; j++) costs += _costs[j] * _costs[j] * _values.Rates[j];
        for (int i = 0; i < _rowLower.Length; i++)
        {
            double side = Tableau.NearestBound(_rowLower[i], _rowUpper[i], 0);
            sides += side * side * _duals.Rates[i];
        }

        return costs > 0 && sides > 0 ? Math.Sqrt(costs / sides) : 1;
    }

    private void StepValues(double pull, bool advances)
    {
        _values.Matrix.Multiply(_duals.Point, _values.Products);
        Span<Vector256<double>> point = Fours(_values.Point), projected = Fours(_values.Projected);
        Span<Vector256<double>> anchor = Fours(_values.Anchor), beyond = Fours(_beyond);
        Span<Vector256<double>> rates = Fours(_values.Rates), products = Fours(_values.Products);
        Span<Vector256<double>> costs = Fours(_costs), lower = Fours(_lower), upper = Fours(_upper);
        double scale = 1 / _state.Balance;
        for (int k = 0; k < point.Length; k++)
        {
            Vector256<double> next = point[k] - (scale * rates[k] * (costs[k] - products[k]));
            next = Vector256.MinNative(Vector256.MaxNative(next, lower[k]), upper[k]);
            Vector256<double> twice = beyond[k] = next + next - point[k];
            if (advances) point[k] = twice + (pull * (anchor[k] - twice));
            else projected[k] = next;
        }
    }

    private void StepDuals(double pull, bool advances)
    {
        _duals.Matrix.Multiply(_beyond, _duals.Products);
        Span<Vector256<double>> point = Fours(_duals.Point), projected = Fours(_duals.Projected);
        Span<Vector256<double>> rates = Fours(_duals.Rates), activities = Fours(_duals.Products);
        Span<Vector256<double>> lower = Fours(_rowLower), upper = Fours(_rowUpper), anchor = Fours(_duals.Anchor);
        double scale = _state.Balance;
        for (int k = 0; k < point.Length; k++)
        {
            Vector256<double> rate = scale * rates[k];
            Vector256<double> next = Vector256.MaxNative(point[k] + (rate * (lower[k] - activities[k])), default)
                + Vector256.MinNative(point[k] + (rate * (upper[k] - activities[k])), default);
            Vector256<double> twice = next + next - point[k];
            if (advances) point[k] = twice + (pull * (anchor[k] - twice));
            else projected[k] = next;
        }
    }

    private double StepLength()
    {
        double primal = _values.SquaredDistanceFrom(_values.Point), dual = _duals.SquaredDistanceFrom(_duals.Point);
        return Math.Sqrt((_state.Balance * primal) + (dual / _state.Balance));
    }

    private bool RestartIfDue()
    {
        double length = StepLength();
        bool hasTurned = length <= ShrunkSome * _state.FirstLength && length > _state.LastLength;
        _state.LastLength = length;
        if (length > ShrunkMuch * _state.FirstLength && !hasTurned && _state.Run < LongestRun * _state.Steps) return false;

        // Halfway, in the logarithm, to the balance in which both sides would have come equally far.
        double ratio =
            Math.Sqrt(_duals.SquaredDistanceFrom(_duals.Anchor) / _values.SquaredDistanceFrom(_values.Anchor));
        if (double.IsNormal(ratio)) _state.Balance = Math.Sqrt(_state.Balance * ratio);
        _values.Restart();
        _duals.Restart();
        _state.Run = 0;
        return true;
    }
}
