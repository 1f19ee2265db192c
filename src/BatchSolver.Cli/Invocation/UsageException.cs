namespace BatchSolver.Cli;

/// <summary>A mistake in how a command was called. It ends the command with its message and <see cref="ExitCode.BadInput"/>.</summary>
internal sealed class UsageException(string message) : Exception(message);
