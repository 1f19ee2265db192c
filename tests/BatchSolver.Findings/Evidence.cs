using BatchSolver.Studies.Analysis;

namespace BatchSolver.Findings;

/// <summary>A method under the short name that the page gives it.</summary>
/// <param name="Name">The short name.</param>
/// <param name="Label">Its label, without the options that all methods of a study share.</param>
internal sealed record Variant(string Name, string Label)
{
    public static Variant Rosen { get; } = new("rosen", "rosen");

    public static Variant Modified { get; } = new("modified", "modified");

    public static Variant PrintedModified { get; } = new("modified as printed", "modified:release=all");

    public static Variant Accelerated { get; } = new("accelerated", "accelerated:release=exact");

    public static Variant Unguarded { get; } = new("no guard", "accelerated:release=exact,guard=off");

    public static Variant PrintedAnchor { get; } = new("no guard, printed anchor", "accelerated:release=exact,guard=off,anchor=printed");

    public static Variant PrintedAccelerated { get; } = new("accelerated as printed", "accelerated:release=all,guard=off,anchor=printed");

    public static Variant Simplex { get; } = new("simplex", "simplex");

    public static Variant Dantzig { get; } = new("Dantzig's simplex", "simplex:pricing=dantzig");

    public static Variant Dual { get; } = new("dual-simplex", "dual-simplex");

    public static Variant Tuned { get; } = new("default accelerated", "accelerated");

    public static Variant WithoutPlane { get; } = new(
        "without the plane step", "modified:release=selective,elastic=auto,dualize=auto,crash=auto");

    /// <summary>Those of the paper's study.</summary>
    public static IReadOnlyList<Variant> All { get; } =
        [Rosen, Modified, PrintedModified, Accelerated, Unguarded, PrintedAnchor, PrintedAccelerated, Simplex, Dantzig, Dual];

    public int PlaceIn(StudyAnalysis study) => Enumerable.Range(0, study.Methods.Count).First(k => study.Names[k] == Label);
}

/// <summary>One variant's cost over another's.</summary>
internal sealed record Contrast(string Heading, Variant Over, Variant Under, Metric Metric, bool PerIteration = false);

/// <summary>A line of the page's tables: the seeds of one size, the Klee–Minty cubes, or Netlib.</summary>
internal sealed record ProblemSet(string Name, StudyAnalysis Study, IReadOnlyList<ProblemRow> Rows)
{
    public PairedRatio Ratio(Contrast contrast)
    {
        int over = contrast.Over.PlaceIn(Study), under = contrast.Under.PlaceIn(Study);
        double? Cost(in Cell cell) =>
            PairedRatio.SolvedCost(cell, contrast.Metric) / (contrast.PerIteration ? PairedRatio.SolvedCost(cell, Metric.Iterations) : 1);
        return PairedRatio.Of(Rows.Select(row => (Cost(row.Cells[over]), Cost(row.Cells[under]))));
    }
}

internal sealed class Evidence(StudyAnalysis generated, StudyAnalysis? netlib)
{
    public StudyAnalysis Generated => generated;

    public IReadOnlyList<(string Name, StudyAnalysis Analysis)> Studies { get; } =
        netlib is null ? [("Generated", generated)] : [("Generated", generated), ("Netlib", netlib)];

    public IReadOnlyList<ProblemSet> Sets { get; } =
    [
        .. generated.Families
            .SelectMany(family => ProblemGroup.Sizes(family.Rows).All(size => size.Rows.Count == 1) ? [family] : ProblemGroup.Sizes(family.Rows))
            .Select(group => new ProblemSet(group.Name, generated, group.Rows)),
        .. netlib is null ? Array.Empty<ProblemSet>() : [new("Netlib", netlib, netlib.Rows)],
    ];
}
