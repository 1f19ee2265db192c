using System.Collections.Concurrent;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Reports;

namespace BatchSolver.Web.Browsing;

/// <summary>The tables and charts of a study's page. Some take a pass over every problem, so each is made once and kept.</summary>
public sealed class ComparisonView
{
    private readonly ReportOutline _outline;
    private readonly ConcurrentDictionary<Metric, Lazy<IReadOnlyList<Block>>> _byMetric = new();

    public ComparisonView(StudyAnalysis analysis)
    {
        (Analysis, _outline) = (analysis, new ReportOutline(analysis));
        var tables = new StudyTables(analysis);
        (Findings, Summary, Failures, Machines) = (_outline.Findings(), tables.Summary(), tables.Failures(), tables.Machines());
        (CostPerIteration, Convergence) = (_outline.CostPerIteration()?.Blocks ?? [], _outline.Convergence()?.Blocks ?? []);

        // The page opens on time, and its first visitor should not wait for that.
        _ = By(Metric.Time);
    }

    public StudyAnalysis Analysis { get; }

    public Block Findings { get; }

    public Block? Summary { get; }

    public Block? Failures { get; }

    public Block? Machines { get; }

    public IReadOnlyList<Block> CostPerIteration { get; }

    public IReadOnlyList<Block> Convergence { get; }

    /// <summary>Empty where no method reports the metric.</summary>
    public IReadOnlyList<Block> By(Metric metric) =>
        _byMetric.GetOrAdd(metric, _ => new(() => Analysis.Metrics.Contains(metric) ? _outline.By(metric).Blocks : [])).Value;
}
