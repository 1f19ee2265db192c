namespace BatchSolver.Lp;

/// <summary>What a method claims about a problem, with the evidence. Parts that do not apply are empty.</summary>
/// <param name="Status">The claim.</param>
public sealed record Answer(SolveStatus Status)
{
    /// <summary>The optimum; a feasible point of an unbounded problem; or the last point of an unfinished solve.</summary>
    public ReadOnlyMemory<double> Values { get; init; }

    /// <summary>For each row, the objective's rate of change with the row's active bound, in the problem's own sense.</summary>
    public ReadOnlyMemory<double> Duals { get; init; }

    /// <summary>For each variable, c − Aᵀ·duals.</summary>
    public ReadOnlyMemory<double> ReducedCosts { get; init; }

    /// <summary>
    /// Row weights y that prove infeasibility: the least y·w for w within the row bounds exceeds the greatest (Aᵀy)·x for x
    /// within the variables' bounds. A lower bound above its upper bound is proof enough, and needs no weights.
    /// </summary>
    public ReadOnlyMemory<double> FarkasRay { get; init; }

    /// <summary>A direction that improves the objective and that no bound ever blocks.</summary>
    public ReadOnlyMemory<double> UnboundedRay { get; init; }

    /// <summary>Why the method gave up, where it did.</summary>
    public string? Message { get; init; }
}
