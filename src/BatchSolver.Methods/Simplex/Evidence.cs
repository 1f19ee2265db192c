using BatchSolver.Lp;
using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>Reads optima and rays off a tableau, each after a step of iterative refinement.</summary>
internal sealed class Evidence(Tableau tableau)
{
    /// <summary>Residuals are magnified by this before they are solved for, as the factors drop tiny numbers.</summary>
    private const double Magnification = 1 << 20;

    private readonly StandardForm _form = tableau.Form;
    private readonly IndexedVector _correction = new(tableau.Form.Rows);
    private double[] _ray = [];

    /// <summary>Refines the basic values, and returns the largest residual that they had.</summary>
    public double RefineValues()
    {
        double residual = Correct(Values(_form.Variables));
        foreach (int i in _correction.Nonzeros) tableau.Basics[i].Value -= _correction.Values[i] / Magnification;
        return residual;
    }

    /// <summary>Keeps the duals of the primal method's first phase, which has ended with violations left.</summary>
    public void KeepFarkasRay() => _ray = RefinedDuals();

    /// <summary>Keeps the dual method's blocked row, which is the same thing for a single violation.</summary>
    public void KeepFarkasRay(int position)
    {
        BasicVariable blocked = tableau.Basics[position];
        Array.Clear(tableau.Cost);
        tableau.Cost[tableau.Basis[position]] = blocked.Value > blocked.Upper ? 1 : -1;
        tableau.ComputeReducedCosts();
        KeepFarkasRay();
    }

    /// <summary>Keeps the edge of a variable that nothing blocks, whose column the tableau holds.</summary>
    public void KeepUnboundedRay(int entering)
    {
        var ray = new double[_form.Variables];
        double direction = ray[entering] = -Math.Sign(tableau.ReducedCosts[entering]);
        foreach (int i in tableau.Column.Nonzeros) ray[tableau.Basis[i]] = -direction * tableau.Column.Values[i];
        Correct(ray);
        foreach (int i in _correction.Nonzeros) ray[tableau.Basis[i]] -= _correction.Values[i] / Magnification;
        _ray = ray[.._form.Columns];
    }

    /// <summary>The answer to the original problem.</summary>
    public Answer Describe(SolveStatus status)
    {
        if (!status.IsAnswer()) tableau.ComputeValues();
        var answer = new Answer(status) { Values = status == SolveStatus.Infeasible ? [] : Values(_form.Columns) };
        return _form.Unscale(status switch
        {
            SolveStatus.Optimal => WithDuals(answer),
            SolveStatus.Infeasible => answer with { FarkasRay = _ray },
            SolveStatus.Unbounded => answer with { UnboundedRay = _ray },
            SolveStatus.Stalled => answer with { Message = "No sound pivot makes progress." },
            _ => answer,
        });
    }

    private double[] Values(int count)
    {
        var values = new double[count];
        for (int j = 0; j < count; j++) values[j] = tableau.ValueOf(j);
        return values;
    }

    private Answer WithDuals(Answer answer)
    {
        double[] duals = RefinedDuals(), reducedCosts = new double[_form.Columns];
        for (int j = 0; j < reducedCosts.Length; j++)
        {
            double reducedCost = _form.Cost[j] - tableau.Dot(j, duals);
            bool isNoise = tableau.PositionOf[j] != Tableau.Nonbasic && Math.Abs(reducedCost) <= Tolerances.Clean;
            reducedCosts[j] = isNoise ? 0 : reducedCost;
        }

        return answer with { Duals = duals, ReducedCosts = reducedCosts };
    }

    /// <summary>Solves for the basic variables' error in a vector that the matrix should take to zero; returns the residual.</summary>
    private double Correct(double[] vector)
    {
        var sums = new CompensatedSum[_form.Rows];
        for (int j = 0; j < vector.Length; j++)
        {
            if (vector[j] == 0) continue;
            ReadOnlySpan<int> rows = _form.RowsOf(j);
            ReadOnlySpan<double> entries = _form.EntriesOf(j);
            for (int k = 0; k < rows.Length; k++) sums[rows[k]].Add(entries[k], vector[j]);
            tableau.Work += rows.Length;
        }

        double largest = 0;
        _correction.Clear();
        for (int i = 0; i < sums.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(sums[i].Value));
            _correction.Insert(i, Magnification * sums[i].Value);
        }

        tableau.Lu.Ftran(_correction);
        return largest;
    }

    private double[] RefinedDuals()
    {
        double[] duals = tableau.Duals.Values.AsSpan().ToArray();
        _correction.Clear();
        for (int i = 0; i < _form.Rows; i++)
        {
            ReadOnlySpan<int> rows = _form.RowsOf(tableau.Basis[i]);
            ReadOnlySpan<double> entries = _form.EntriesOf(tableau.Basis[i]);
            CompensatedSum sum = default;
            sum.Add(tableau.Cost[tableau.Basis[i]], -1);
            for (int k = 0; k < rows.Length; k++) sum.Add(entries[k], duals[rows[k]]);
            _correction.Insert(i, Magnification * sum.Value);
            tableau.Work += rows.Length;
        }

        tableau.Lu.Btran(_correction);
        _correction.SubtractFrom(duals, 1 / Magnification);

        // A basic logical's dual is known exactly.
        foreach (int variable in tableau.Basis)
        {
            if (variable >= _form.Columns) duals[variable - _form.Columns] = 0 - tableau.Cost[variable];
        }

        return duals;
    }
}
