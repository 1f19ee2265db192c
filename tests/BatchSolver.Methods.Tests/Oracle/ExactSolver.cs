using System.Numerics;
using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

internal sealed record ExactAnswer(SolveStatus Status, double? Objective = null);

/// <summary>
/// The oracle: the textbook simplex method with Bland's rule on a dictionary of big integers over one common denominator.
/// It takes each double for the rational number that it is, and has no tolerance.
/// </summary>
internal sealed class ExactSolver
{
    private const int Auxiliary = -1;

    // Row k reads: denominator · basic[k] = row[^1] + Σ row[j] · nonbasic[j]. Every variable is at least zero.
    private readonly List<BigInteger[]> _rows = [];
    private readonly BigInteger[] _objective, _feasibility;
    private readonly int[] _basic, _nonbasic;
    private readonly int _objectiveShift;
    private BigInteger _denominator = 1;

    private ExactSolver(LinearProgram problem)
    {
        int n = problem.ColumnCount;
        double[][] dense = [.. Enumerable.Range(0, problem.RowCount).Select(_ => new double[n])];
        for (int j = 0; j < n; j++)
        {
            foreach ((int i, double value) in problem.Matrix.Rows(j).ToArray().Zip(problem.Matrix.Values(j).ToArray())) dense[i][j] = value;
            AddSides([.. Enumerable.Range(0, n).Select(k => k == j ? 1.0 : 0)], problem.ColumnLower[j], problem.ColumnUpper[j]);
        }

        for (int i = 0; i < dense.Length; i++) AddSides(dense[i], problem.RowLower[i], problem.RowUpper[i]);
        (_objective, _objectiveShift) = Integers(problem.Objective.ToArray(), problem.ObjectiveConstant, Sign(problem));
        _feasibility = new BigInteger[(2 * n) + 2];
        _feasibility[2 * n] = -1;
        _nonbasic = [.. Enumerable.Range(0, 2 * n), Auxiliary];
        _basic = [.. Enumerable.Range(2 * n, _rows.Count)];
    }

    public static ExactAnswer Solve(LinearProgram problem)
    {
        var solver = new ExactSolver(problem);
        if (!solver.FindFeasiblePoint()) return new ExactAnswer(SolveStatus.Infeasible);
        if (!solver.Maximize(solver._objective, mayUseAuxiliary: false)) return new ExactAnswer(SolveStatus.Unbounded);

        const int fractionBits = 200;
        double value = (double)((solver._objective[^1] << fractionBits) / solver._denominator);
        return new ExactAnswer(SolveStatus.Optimal, Sign(problem) * Math.ScaleB(value, -fractionBits - solver._objectiveShift));
    }

    private static int Sign(LinearProgram problem) => problem.Sense == ObjectiveSense.Maximize ? 1 : -1;

    /// <summary>sign · (a·x + constant) · 2^shift in integers, with x = x⁺ − x⁻ and a place for the auxiliary variable.</summary>
    private static (BigInteger[] Row, int Shift) Integers(double[] coefficients, double constant, int sign)
    {
        double[] row = [.. coefficients, .. coefficients.Select(value => -value), 0, constant];
        int shift = 0;
        while (!row.All(value => double.IsInteger(Math.ScaleB(value, shift)))) shift++;
        return ([.. row.Select(value => new BigInteger(Math.ScaleB(sign * value, shift)))], shift);
    }

    private void AddSides(double[] coefficients, double lower, double upper)
    {
        foreach ((double bound, int sign) in new[] { (lower, 1), (upper, -1) })
        {
            if (double.IsInfinity(bound)) continue;
            _rows.Add(Integers(coefficients, -bound, sign).Row);
            _rows[^1][^2] = 1;
        }
    }

    private bool FindFeasiblePoint()
    {
        if (_rows.All(row => row[^1] >= 0)) return true;

        Pivot(_rows.IndexOf(_rows.MinBy(row => row[^1])!), _nonbasic.Length - 1);
        Maximize(_feasibility, mayUseAuxiliary: true);

        // The auxiliary variable has the least index, so it leaves the basis as soon as it can reach zero.
        return _feasibility[^1].IsZero;
    }

    private bool Maximize(BigInteger[] objective, bool mayUseAuxiliary)
    {
        while (true)
        {
            int entering = Enumerable.Range(0, _nonbasic.Length)
                .Where(j => objective[j] > 0 && (mayUseAuxiliary || _nonbasic[j] != Auxiliary))
                .OrderBy(j => _nonbasic[j])
                .FirstOrDefault(-1);
            if (entering < 0) return true;

            int leaving = -1;
            for (int k = 0; k < _rows.Count; k++)
            {
                if (_rows[k][entering] < 0 && (leaving < 0 || BlocksFirst(k, leaving, entering))) leaving = k;
            }

            if (leaving < 0) return false;
            Pivot(leaving, entering);
        }
    }

    private bool BlocksFirst(int row, int rival, int column)
    {
        int order = (_rows[row][^1] * -_rows[rival][column]).CompareTo(_rows[rival][^1] * -_rows[row][column]);
        return order < 0 || (order == 0 && _basic[row] < _basic[rival]);
    }

    /// <summary>Fraction-free elimination: every entry is a minor of the first dictionary, so each division is exact.</summary>
    private void Pivot(int leaving, int entering)
    {
        BigInteger[] pivotRow = _rows[leaving];
        BigInteger size = BigInteger.Abs(pivotRow[entering]);
        int sign = pivotRow[entering].Sign;
        foreach (BigInteger[] row in _rows.Where(row => row != pivotRow).Append(_objective).Append(_feasibility))
        {
            BigInteger factor = sign * row[entering];
            for (int j = 0; j < row.Length; j++) row[j] = j == entering ? factor : ((row[j] * size) - (factor * pivotRow[j])) / _denominator;
        }

        for (int j = 0; j < pivotRow.Length; j++) pivotRow[j] = sign * (j == entering ? _denominator : -pivotRow[j]);
        _denominator = size;
        (_basic[leaving], _nonbasic[entering]) = (_nonbasic[entering], _basic[leaving]);
    }
}
