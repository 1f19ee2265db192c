using BatchSolver.Lp;

namespace BatchSolver.Storage.Schema;

/// <summary>Sums over a study's results, kept in the transaction that adds them, so that nobody has to count.</summary>
internal sealed class TallyRow
{
    public int Study { get; init; }

    public required string Method { get; init; }

    public SolveStatus Status { get; init; }

    public long Runs { get; init; }

    public long Verified { get; init; }

    public long Iterations { get; init; }

    public long Updates { get; init; }

    public double Seconds { get; init; }
}
