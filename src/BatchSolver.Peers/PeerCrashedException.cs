namespace BatchSolver.Peers;

/// <summary>A peer's process ended in the middle of a solve. Only that attempt is lost: the next solve starts a new process.</summary>
public sealed class PeerCrashedException(string message, Exception? cause = null) : Exception(message, cause);
