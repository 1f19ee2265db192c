namespace BatchSolver.Methods;

/// <summary>The costs that a solver in another process measured itself. They replace ours, so that the binding never counts against it.</summary>
internal sealed record OutsideSolve(long Iterations, double Seconds, double CpuSeconds, string Version);
