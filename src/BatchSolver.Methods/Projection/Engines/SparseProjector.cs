using BatchSolver.Methods.Kernels;
using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// The engine for sparse problems. An update replaces one column of the <see cref="ProjectionSystem"/> in its sparse LU, and
/// one solve gives the change in r, A·r and all multipliers, at the cost of what it touches.
/// </summary>
internal sealed class SparseProjector : Projector
{
    // An update's pivot can be found in two ways. Past the first gap between them the factors are worn; past the second it is noise.
    private const double WornGap = 1e-6, NoiseGap = 1e-2;

    // Below this pivot, what a solve usually drops can explain a gap.
    private const double UsualDrop = 1e-14, FineDrop = 1e-40, WeakPivot = 1e-4;

    // Singular factors are first tried again with stricter pivoting, up to this threshold.
    private const double FirmestThreshold = 0.9;
    private const int MostRefinements = 3, MostRepairs = 5;

    private readonly ProjectionSystem _system;
    private readonly SparseLu _lu;
    private readonly IndexedVector _change;
    private readonly SparseSolution _solution;
    private readonly int[] _columns;
    private readonly bool _canFallBack;
    private double _squaredNorm;
    private int _repairs;

    public SparseProjector(WorkingSet workingSet, SolveContext context, bool canFallBack)
        : base(workingSet, context)
    {
        Polytope polytope = Polytope;
        _system = new ProjectionSystem(polytope);
        _canFallBack = canFallBack;
        _lu = new SparseLu(_system.Order) { IsInterrupted = () => context.IsInterrupted(out _) };
        _change = new IndexedVector(Vectors.Padded(_system.Order));
        _solution = new SparseSolution(this, _change.Values.Length);
        _columns = new int[_system.Order];
    }

    public override bool IsFailing => _canFallBack && _repairs > MostRepairs;

    /// <summary>Whether a new gradient makes do with the present factors. W must then change only by updates.</summary>
    public bool KeepsFactors { get; set; }

    // The searches that follow the updates' traces know only of negative multipliers.
    private bool IsElastic => Polytope.Penalties is { AreFinite: true };

    public override ReadOnlySpan<int> OutOfRange(double zero) =>
        IsElastic ? base.OutOfRange(zero) : Found.AsSpan(0, _solution.ListNegative(zero, 0, recordsOnly: false, Found));

    public override int MostGainful(double zero, double leastGain) => IsElastic
        ? base.MostGainful(zero, leastGain)
        : MostGainful(Found.AsSpan(0, _solution.ListNegative(zero, leastGain, recordsOnly: true, Found)), leastGain);

    public override int MostViolated() => IsElastic ? -1 : _solution.MostViolated();

    public override void BlendMultipliers(Span<double> y, double share) => _solution.Blend(y, share);

    public override void Restart()
    {
        Multipliers.Clear();
        if (KeepsFactors) Refine();
        else Refactor();
    }

    public override void Refine()
    {
        if (TryRefine() || _lu.UpdateCount == 0) return;
        Refactor();
    }

    public override void Extend(Span<double> vector) => Context.CountWork(_system.Extend(vector));

    public override void Activities(int row, ReadOnlySpan<double> points, int stride, Span<double> activities)
    {
        for (int s = 0; s < activities.Length; s++) activities[s] = _system.RowTimes(row, points[(s * stride)..]);
        Context.CountWork((long)activities.Length * _system.RowLength(row));
    }

    public override void Correct(Span<double> point, ReadOnlySpan<double> shortfalls)
    {
        _change.Clear();
        foreach (int k in WorkingSet.Members) _change.Values[k] = k < Polytope.Variables ? 0 : ProjectionSystem.RowWeight * shortfalls[k];
        double size = SolveSmall();
        for (int j = 0; j < point.Length; j++) point[j] += size * _change.Values[j] * _solution.FreeVariable[j];
    }

    /// <summary>
    /// The members' multipliers for gradients of random signs, each valid until the next. A squared multiplier has the
    /// member's weight as its mean.
    /// </summary>
    public IEnumerable<double[]> SampleMultipliers(int samples)
    {
        ulong bits = 1;
        for (int sample = 0; sample < samples && !Context.IsInterrupted(out _); sample++)
        {
            _change.Clear();
            for (int j = 0; j < Polytope.Variables; j++)
            {
                bits = (bits * 6364136223846793005) + 1442695040888963407;
                _change.Values[j] = (long)bits < 0 ? -1 : 1;
            }

            SolveSmall();
            yield return _change.Values;
        }
    }

    /// <summary>For a working set that no updates have built.</summary>
    public void SetWeights(ReadOnlySpan<double> weights)
    {
        foreach (int k in WorkingSet.Members) _solution.SetWeight(k, weights[k]);
    }

    protected override bool TryAddCore(int constraint, int side)
    {
        Entering entering = SolveEntering(constraint);
        if (entering.IsAccurate)
        {
            WorkingSet.Add(constraint, side);
            Exchange(constraint, entering);
            return true;
        }

        if (entering.Squares < Tolerance.Dependent * Tolerance.Dependent) return false;
        if (_lu.UpdateCount > 0)
        {
            Refactor();
            return TryAddCore(constraint, side);
        }

        // The pivot, ‖Pa‖², is lost in rounding. If Pa·r still gives the constraint's rate, Pa itself is more than noise.
        if (!Agree(entering.AlongDirection, Multipliers[constraint], NoiseGap)) return false;
        WorkingSet.Add(constraint, side);
        Multipliers[constraint] = 0;
        if (!TryFactor()) WorkingSet.Remove(constraint);
        Refactor();
        return WorkingSet.Contains(constraint);
    }

    protected override void ReleaseCore(int constraint)
    {
        Entering entering = SolveEntering(constraint);
        WorkingSet.Remove(constraint);
        if (entering.IsAccurate)
        {
            Exchange(constraint, entering);
            return;
        }

        Multipliers[constraint] = 0;
        Refactor();
    }

    protected override double Weight(int member) => _solution.Weights[member];

    protected override void AddRow(Span<double> target, double factor, int row) =>
        Context.CountWork(_system.AddRow(target, factor, row));

    public override void Tilt(ReadOnlySpan<double> change)
    {
        _change.Clear();
        change[..Polytope.Variables].CopyTo(_change.Values);
        _solution.Add(SolveSmall(), _change);
        _squaredNorm = Vectors.WeightedSquares(Multipliers[..Polytope.Variables], _solution.FreeVariable);
        Solved(_squaredNorm, refined: false);
    }

    public override void TiltAlongMember(int member, double factor, ReadOnlySpan<double> change)
    {
        _solution.Shift(member, factor);
        Solved(_squaredNorm, refined: false);
    }

    protected override void ComputeRates()
    {
        Vectors.Multiply(Rates[.._system.Order], Multipliers, _solution.Outside);
        Context.CountWork(_system.Order);
    }

    private static bool Agree(double one, double other, double gap) => Math.Abs(one - other) < gap * Math.Abs(other);

    /// <summary>Solves for a constraint's other column.</summary>
    private Entering SolveEntering(int constraint)
    {
        // The pivot is a square, so a constraint that is merely weak can lose it to the entries that a solve drops.
        Entering entering = SolveEntering(constraint, UsualDrop);
        return entering.IsAccurate || entering.Squares > WeakPivot ? entering : SolveEntering(constraint, FineDrop);
    }

    private Entering SolveEntering(int constraint, double dropTolerance)
    {
        bool isMember = WorkingSet.Contains(constraint);
        _system.Load(_system.Column(constraint, !isMember), _change);
        _lu.DropTolerance = dropTolerance;
        _lu.FtranEntering(_change);
        Context.CountWork(_lu.TakeWork() + (2L * _change.Count));

        (double squares, double alongDirection) = _solution.Measure(_change);
        bool freesVariable = isMember && constraint < Polytope.Variables;
        return new Entering(_change.Values[constraint], freesVariable ? squares + 1 : squares, alongDirection);
    }

    private void Exchange(int constraint, Entering entering)
    {
        (double pivot, double squares, double alongDirection) = entering;
        double step = _solution.Exchange(constraint, _change);
        _squaredNorm = WorkingSet.Count == Polytope.Variables ? 0 : _squaredNorm + (step * ((step * squares) - (2 * alongDirection)));
        Solved(_squaredNorm, refined: false);

        _columns[constraint] = _system.Column(constraint, WorkingSet.Contains(constraint));
        LuUpdate update = _lu.Replace(constraint, pivot);
        Context.CountWork(_lu.TakeWork() + (2L * _change.Count));
        if (update != LuUpdate.Done || _lu.ShouldRefactor(callerWork: _system.Indices.Length + _lu.NonzeroCount)) Refactor();
    }

    private bool TryFactor()
    {
        for (int k = 0; k < _columns.Length; k++)
        {
            _columns[k] = _system.Column(k, WorkingSet.Contains(k));
            _solution.MarkMembership(k);
        }

        bool isRegular = _lu.Factor(_system.Starts, _system.Indices, _system.Values, _columns);
        Context.CountWork(_lu.TakeWork());
        return isRegular;
    }

    private void Refactor()
    {
        Context.Lap(IterationPart.Projection);
        while (!TryFactor())
        {
            if (_lu.PivotThreshold < FirmestThreshold) _lu.PivotThreshold = Math.Min(3 * _lu.PivotThreshold, FirmestThreshold);
            else ReleaseDependent();
        }

        TryRefine();
        Context.Lap(IterationPart.Refactorization);
    }

    // The system is regular for any independent working set, so its singularity is always some member's doing.
    private void ReleaseDependent()
    {
        int before = WorkingSet.Count;
        _repairs++;
        foreach (int k in _lu.DeficientPositions) Drop(k);
        foreach (int k in WorkingSet.Count == before ? _lu.UnpivotedRows : []) Drop(k);
        if (WorkingSet.Count == before) Drop(WorkingSet.Members[^1]);

        void Drop(int constraint)
        {
            if (!WorkingSet.Contains(constraint)) return;
            WorkingSet.Remove(constraint);
            Multipliers[constraint] = 0;
        }
    }

    /// <summary>Iterative refinement. False where it does not settle, which worn factors explain.</summary>
    private bool TryRefine()
    {
        Span<double> solution = Multipliers[.._system.Order];
        bool hasSettled = false;
        for (int pass = 0; pass < MostRefinements && !hasSettled; pass++)
        {
            _change.Clear();
            Gradient[..Polytope.Variables].CopyTo(_change.Values);
            Context.CountWork(_system.Subtract(_change.Values, _columns, solution));
            double size = SolveSmall();
            _solution.Add(size, _change);
            _squaredNorm = Vectors.WeightedSquares(solution[..Polytope.Variables], _solution.FreeVariable);

            // What a pass leaves is a share of its correction: small enough, if the correction is small beside r.
            double correction = size * Math.Sqrt(Vectors.WeightedSquares(_change.Values, _solution.Outside));
            double norm = Math.Max(Math.Sqrt(_squaredNorm), Tolerance.Optimality);
            hasSettled = WorkingSet.Count == Polytope.Variables || correction <= Tolerance.Cancellation * norm;
        }

        Solved(_squaredNorm, refined: true);
        return hasSettled;
    }

    /// <summary>Solves for a right-hand side so small that the solve would drop it. Returns the factor that the result lacks.</summary>
    private double SolveSmall()
    {
        double size = Vectors.MaxAbs(_change.Values);
        if (double.IsNormal(size)) Vectors.Scale(_change.Values, 1 / size);
        _change.Reindex();
        _lu.DropTolerance = UsualDrop;
        _lu.Ftran(_change);
        Context.CountWork(_lu.TakeWork() + (4L * _system.Order));
        return size;
    }

    /// <summary>What the solve for an entering column says.</summary>
    /// <param name="Pivot">Its result at the constraint's own position.</param>
    /// <param name="Squares">The squared length of its change in r, which is the pivot again.</param>
    /// <param name="AlongDirection">That change's product with r.</param>
    private readonly record struct Entering(double Pivot, double Squares, double AlongDirection)
    {
        public bool IsAccurate => Squares > Tolerance.Dependent * Tolerance.Dependent && Agree(Pivot, Squares, WornGap);
    }
}
