namespace BatchSolver.Lp;

/// <summary>The verifier's finding. Residuals are relative, and null where they do not apply.</summary>
/// <param name="Passed">Whether the evidence proves the claimed status.</param>
/// <param name="PrimalResidual">The worst violation of a bound or row.</param>
/// <param name="DualResidual">The worst violation of the duals' or the certificate's sign conditions.</param>
/// <param name="Gap">The distance between the primal and dual objectives.</param>
/// <param name="Reason">What failed, where something did.</param>
public sealed record Verdict(bool Passed, double? PrimalResidual, double? DualResidual, double? Gap, string? Reason);
