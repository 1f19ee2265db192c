namespace BatchSolver.Peers;

internal enum Peer : byte
{
    Highs,
    HighsIpm,
    Clp,
    Glop,
    Pdlp,
}

/// <summary>One solve as a peer is asked for it.</summary>
internal sealed record PeerRequest(Peer Peer, PeerModel Model, bool Presolve, double TimeLimit, long IterationLimit)
{
    /// <summary>For the peers that count in 32 bits.</summary>
    public int ShortIterationLimit => (int)Math.Min(IterationLimit, int.MaxValue);
}
