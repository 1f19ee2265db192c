using System.Collections.Concurrent;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Charts;
using BatchSolver.Studies.Reports;

namespace BatchSolver.Web.Browsing;

/// <summary>The tables and charts of a study's page. Some take a pass over every problem, so each is made once and kept.</summary>
public sealed class ComparisonView
{
    private readonly ReportOutline _outline;
    private readonly ConcurrentDictionary<Metric, Lazy<IReadOnlyList<Block>>> _byMetric = new();
    private readonly ConcurrentDictionary<(Metric, int, int), Lazy<Chart?>> _scatters = new();

    public ComparisonView(StudyAnalysis analysis)
    {
        (Analysis, _outline) = (analysis, new ReportOutline(analysis));
        var tables = new StudyTables(analysis);
        Findings = _outline.Findings();
        Machines = tables.Machines();
        Planner = _outline.Planner();
        Scenarios = _outline.Scenarios()?.Blocks.OfType<Table>().FirstOrDefault();
        Solving = _outline.Solving()?.Blocks ?? [];
        CostPerIteration = _outline.CostPerIteration()?.Blocks ?? [];
        Convergence = _outline.Convergence()?.Blocks ?? [];
        if (analysis.IsPlan) return;

        (Summary, Failures) = (tables.Summary(), tables.Failures());

        // The page opens on time, and its first visitor should not wait for that.
        _ = By(Metric.Time);
    }

    public StudyAnalysis Analysis { get; }

    public Block Findings { get; }

    public Block? Summary { get; }

    public Block? Failures { get; }

    public Block? Machines { get; }

    /// <summary>What a study with one method shows in place of a contest.</summary>
    public IReadOnlyList<Section> Planner { get; }

    /// <summary>The start of such a study's table of scenarios.</summary>
    public Table? Scenarios { get; }

    public IReadOnlyList<Block> Solving { get; }

    public IReadOnlyList<Block> CostPerIteration { get; }

    public IReadOnlyList<Block> Convergence { get; }

    /// <summary>Empty where no method reports the metric. The page has its own scatter plot.</summary>
    public IReadOnlyList<Block> By(Metric metric) => _byMetric.GetOrAdd(metric, _ => new(() => BlocksBy(metric))).Value;

    /// <summary>
    /// One method against another, by their places in the study; null where they have no problem to compare on.
    /// </summary>
    public Chart? Scatter(Metric metric, int across, int up)
    {
        if (across == up) return null;
        var chart = new Lazy<Chart?>(() => new StudyCharts(Analysis).Scatter(metric, across, up));
        return _scatters.GetOrAdd((metric, across, up), chart).Value;
    }

    private static bool IsScatter(Block block) =>
        block is Chart chart && chart.Id.StartsWith("scatter", StringComparison.Ordinal);

    private Block[] BlocksBy(Metric metric) =>
        Analysis.Metrics.Contains(metric) ? [.. _outline.By(metric).Blocks.Where(block => !IsScatter(block))] : [];
}
