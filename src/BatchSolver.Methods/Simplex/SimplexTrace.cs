using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// Reports iterations to the solve's context. It follows the objective and the sum of violations step by step, and only where
/// someone reads them, so that a trace does not change what an iteration costs.
/// </summary>
internal sealed class SimplexTrace(Tableau tableau, SolveContext context)
{
    private double _objective, _violation, _lastRealObjective;
    private bool _isAuxiliary;

    /// <summary>Records the point from which a run sets out.</summary>
    public void Begin()
    {
        Resynchronize();
        context.BeginIterations();
        RecordPoint();
    }

    /// <summary>
    /// In the dual method's first phase the values belong to another problem, whose objective measures the dual infeasibility.
    /// The problem's own point stands still meanwhile.
    /// </summary>
    public void SetAuxiliary(bool isAuxiliary) => (_isAuxiliary, _lastRealObjective) = (isAuxiliary, _objective);

    /// <summary>Call after the values were computed afresh.</summary>
    public void Resynchronize()
    {
        if (!context.IsRecording) return;
        _objective = tableau.Objective(tableau.Form.Cost);
        _violation = 0;
        foreach (ref readonly BasicVariable basic in tableau.Basics.AsSpan()) _violation += double.MaxNative(0, basic.Violation);
    }

    /// <summary>Call before a nonbasic variable changes by a step.</summary>
    public void MovingNonbasic(int variable, double step) => _objective += tableau.Form.Cost[variable] * step;

    /// <summary>Call before a multiple of a column is subtracted from the basic values.</summary>
    public void MovingBasics(IndexedVector column, double multiple)
    {
        if (!context.IsRecording) return;
        Unchecked<double> rates = column.Values, costs = tableau.Form.Cost;
        Unchecked<int> basis = tableau.Basis;
        Unchecked<BasicVariable> basics = tableau.Basics;
        double objective = 0, violation = 0;
        foreach (int i in column.Nonzeros)
        {
            BasicVariable basic = basics[i];
            double before = double.MaxNative(0, basic.Violation), change = multiple * rates[i];
            basic.Value -= change;
            violation += double.MaxNative(0, basic.Violation) - before;
            objective -= costs[basis[i]] * change;
        }

        _objective += objective;
        _violation += violation;
    }

    /// <summary>Call after the exchange at a position.</summary>
    public void EndPivot(Phase phase, int position, double step, double chosen)
    {
        _violation += double.MaxNative(0, tableau.Basics[position].Violation);
        End(phase, StepKind.Pivot, step, chosen);
    }

    public void EndFlip(Phase phase, double step, double chosen) => End(phase, StepKind.BoundFlip, step, chosen);

    public void ReportWork()
    {
        context.CountWork(tableau.Work + tableau.Lu.TakeWork());
        tableau.Work = 0;
    }

    public void RecordPoint()
    {
        StandardForm form = tableau.Form;
        if (context.IsRecordingPath && form.Columns == 2 && !_isAuxiliary)
            context.RecordPoint(form.OriginalValue(0, tableau.ValueOf(0)), form.OriginalValue(1, tableau.ValueOf(1)));
    }

    private void End(Phase phase, StepKind kind, double step, double chosen)
    {
        ReportWork();
        context.CountUpdates(1, 1);
        context.EndIteration(new IterationState(
            phase, kind, tableau.Form.OriginalObjective(_isAuxiliary ? _lastRealObjective : _objective),
            Math.Max(0, _isAuxiliary ? -_objective : _violation), Math.Abs(step), Math.Abs(chosen), tableau.Form.Columns));
        RecordPoint();
    }
}
