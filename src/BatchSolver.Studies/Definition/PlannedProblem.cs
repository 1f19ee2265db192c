using BatchSolver.Lp;
using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Definition;

/// <summary>One problem of a study, not yet built.</summary>
public sealed class PlannedProblem
{
    private readonly StoredProblem? _stored;
    private readonly bool _relax;

    internal PlannedProblem(long index, StoredProblem stored, bool relax) =>
        (Index, Label, Family, _stored, _relax) = (index, stored.Name, ProblemFacts.Files, stored, relax);

    internal PlannedProblem(long index, string label, string family, ProblemRecipe recipe) =>
        (Index, Label, Family, Recipe) = (index, label, family, recipe);

    public long Index { get; }

    /// <summary>What tells it from every other problem of the study.</summary>
    public string Label { get; }

    /// <summary>As <see cref="ProblemFacts.Family"/>.</summary>
    public string Family { get; }

    /// <summary>How to generate it; null for a stored problem.</summary>
    public ProblemRecipe? Recipe { get; }

    /// <summary>Where it is stored; null for a generated problem.</summary>
    public string? Hash => _stored?.Hash;

    /// <summary>Null where the study gave only a hash.</summary>
    public ProblemSize? Size => Recipe?.Size ?? _stored?.Size;

    /// <summary>Generates the problem, or reads it from the content stored under <see cref="Hash"/>.</summary>
    /// <exception cref="ProblemFormatException">The content is not a linear program.</exception>
    public LinearProgram Build(ReadOnlyMemory<byte> content = default) =>
        Recipe?.Generate() ?? ProblemFile.ReadBytes(content, Label, new ReadOptions { Relax = _relax, Format = _stored?.Format });
}
