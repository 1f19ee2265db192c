using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BatchSolver.Lp;
using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// The values, or the duals, that <see cref="GradientSteps"/> move. Its vectors are in the order of its sliced matrix.
/// </summary>
internal sealed class GradientSide
{
    private readonly int[] _variables;

    /// <param name="lines">Its columns are this side's lines.</param>
    /// <param name="variables">The variable of each line.</param>
    /// <param name="order">The lines by length.</param>
    /// <param name="crossOrder">The other side's.</param>
    /// <param name="state">Where to set out.</param>
    public GradientSide(SparseMatrix lines, int[] variables, int[] order, int[] crossOrder, GradientState state)
    {
        _variables = Array.ConvertAll(order, line => variables[line]);
        Matrix = new SlicedMatrix(lines, order, crossOrder);
        Rates = new double[SlicedMatrix.Padded(order.Length)];
        for (int k = 0; k < Rates.Length; k++) Rates[k] = k < order.Length ? Rate(lines.Values(order[k])) : 1;
        Point = Arrange(state.Point);
        Anchor = Arrange(state.Anchor);
        Projected = Arrange(state.Projected);
        Products = new double[Rates.Length];
    }

    public SlicedMatrix Matrix { get; }

    /// <summary>How far each component steps for a unit of its gradient.</summary>
    public double[] Rates { get; }

    /// <inheritdoc cref="GradientState.Point"/>
    public double[] Point { get; }

    /// <inheritdoc cref="GradientState.Anchor"/>
    public double[] Anchor { get; }

    /// <inheritdoc cref="GradientState.Projected"/>
    public double[] Projected { get; }

    /// <summary>The matrix's products with the other side.</summary>
    public double[] Products { get; }

    public static Span<Vector256<double>> Fours(double[] numbers) =>
        MemoryMarshal.Cast<double, Vector256<double>>(numbers.AsSpan());

    /// <summary>This side's part of a vector over all variables, in its order.</summary>
    public double[] Arrange(double[] numbers)
    {
        var arranged = new double[SlicedMatrix.Padded(_variables.Length)];
        for (int k = 0; k < _variables.Length; k++) arranged[k] = numbers[_variables[k]];
        return arranged;
    }

    public void SaveTo(GradientState state)
    {
        for (int k = 0; k < _variables.Length; k++)
        {
            int variable = _variables[k];
            state.Point[variable] = Point[k];
            state.Anchor[variable] = Anchor[k];
            state.Projected[variable] = Projected[k];
        }
    }

    /// <summary>The squared distance of the estimate from a point, in the metric that the rates give.</summary>
    public double SquaredDistanceFrom(double[] other)
    {
        Span<Vector256<double>> projected = Fours(Projected), point = Fours(other), rates = Fours(Rates);
        Vector256<double> sums = default;
        for (int k = 0; k < rates.Length; k++) sums += (projected[k] - point[k]) * (projected[k] - point[k]) / rates[k];
        return sums[0] + sums[1] + (sums[2] + sums[3]);
    }

    /// <summary>
    /// Moves the point twice as far as the step went, and then a share of the way back to the anchor.
    /// </summary>
    public void Advance(double pull)
    {
        Span<Vector256<double>> point = Fours(Point), anchor = Fours(Anchor), projected = Fours(Projected);
        for (int k = 0; k < point.Length; k++)
        {
            Vector256<double> beyond = projected[k] + projected[k] - point[k];
            point[k] = beyond + (pull * (anchor[k] - beyond));
        }
    }

    public void Restart()
    {
        Projected.CopyTo(Point, 0);
        Projected.CopyTo(Anchor, 0);
    }

    /// <summary>
    /// Steps just under one over each line's sum are short enough to converge, whatever the matrix is.
    /// </summary>
    private static double Rate(ReadOnlySpan<double> line)
    {
        double sum = 0;
        foreach (double entry in line) sum += Math.Abs(entry);
        return sum > 0 ? 0.998 / sum : 1;
    }
}
