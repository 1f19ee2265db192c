using BatchSolver.Lp;

namespace BatchSolver.Studies.Analysis;

/// <summary>What came of one method on the problems that every method has run.</summary>
internal sealed class OutcomeTally
{
    private readonly int[] _outcomes = new int[(int)Outcome.Solved + 1];
    private readonly Dictionary<SolveStatus, int> _failures = [];

    public int Problems => _outcomes.Sum();

    public int SolvedUnverified { get; private set; }

    /// <summary>How its failures ended, the commonest first, as in "2 stalled, 1 error".</summary>
    public string Failures => string.Join(
        ", ",
        _failures.OrderByDescending(kind => kind.Value).ThenBy(kind => kind.Key).Select(kind => $"{Figures.Count(kind.Value)} {kind.Key.ToText()}"));

    public int this[Outcome outcome] => _outcomes[(int)outcome];

    public void Add(in Cell cell)
    {
        _outcomes[(int)cell.Outcome]++;
        if (cell is { IsSolved: true, Verified: false }) SolvedUnverified++;
        if (cell.Outcome == Outcome.Failed) _failures[cell.Claim.Status] = _failures.GetValueOrDefault(cell.Claim.Status) + 1;
    }
}
