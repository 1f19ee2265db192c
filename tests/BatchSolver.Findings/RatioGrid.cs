using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Charts;
using BatchSolver.Studies.Reports;

namespace BatchSolver.Findings;

/// <summary>Some contrasts on every set of problems, each with its tests corrected over the sets.</summary>
internal sealed class RatioGrid
{
    /// <summary>An interval that lies within this factor of 1 shows a tie, however sure its sign.</summary>
    private const double Tie = 1.05;

    private readonly Evidence _evidence;
    private readonly Contrast[] _contrasts;
    private readonly PairedRatio[][] _ratios;

    public RatioGrid(Evidence evidence, params Contrast[] contrasts)
    {
        (_evidence, _contrasts) = (evidence, contrasts);
        PairedRatio[][] columns = [.. contrasts.Select(contrast => PairedRatio.Corrected(evidence.Sets.Select(set => set.Ratio(contrast))))];
        _ratios = [.. evidence.Sets.Select((_, set) => Array.ConvertAll(columns, column => column[set]))];
    }

    public string Table() => Markdown.Grid(new Table(
        "",
        "",
        [new("Problems", ColumnKind.Name), .. _contrasts.Select(contrast => new TableColumn(contrast.Heading))],
        [.. _evidence.Sets.Zip(_ratios, (set, ratios) => StudyTables.Row([set.Name, .. ratios.Select(ratio => Cell(ratio, set))]))]));

    /// <summary>Where a contrast is clearly below a bar, and where it is not.</summary>
    public string Verdict(string claim, int column, double bar = 1)
    {
        var verdicts = _evidence.Sets.Zip(_ratios).GroupBy(pair => Judge(pair.Second[column], bar), pair => pair.First.Name).ToList();
        IGrouping<Ruling, string> commonest = verdicts.MaxBy(sets => sets.Count())!;
        IEnumerable<string> clauses = verdicts.OrderBy(sets => sets == commonest).ThenBy(sets => sets.Key).Select(sets => $"**{sets.Key}** on " + (
            sets != commonest ? Figures.List(sets, int.MaxValue) : verdicts.Count == 1 ? "every set" : $"the other {sets.Count()} sets"));
        return $"- *{claim}.* {string.Join(". ", clauses)}.\n";
    }

    /// <summary>The first few contrasts, which must share a denominator, in the colours of the study's report.</summary>
    public Chart Chart(string id, int contrasts)
    {
        StudyAnalysis study = _evidence.Generated;
        Contrast first = _contrasts[0];
        Chart chart = new StudyCharts(study).Forest(
            id,
            first.Metric,
            first.Under.PlaceIn(study),
            _evidence.Sets.Zip(_ratios).SelectMany(set => _contrasts.Take(contrasts).Zip(
                set.Second, (contrast, ratio) => (set.First.Name, contrast.Over.PlaceIn(study), ratio))))!;
        string ShortName(Series series) => _contrasts.First(contrast => contrast.Over.Label == series.Name).Over.Name;
        return chart with
        {
            X = chart.X with { Title = $"{first.Metric.Title} relative to {first.Under.Name}" },
            Series = [.. chart.Series.Select(series => series with { Name = ShortName(series) })],
        };
    }

    /// <summary>Leaving unsolved what the other solves is a failure, whatever the ratio on the rest.</summary>
    private static Ruling Judge(PairedRatio ratio, double bar)
    {
        if (ratio.OnlySecond > ratio.OnlyFirst) return Ruling.Fails;
        if (bar == 1 && ratio.Interval is { Low: > 1 / Tie, High: < Tie }) return Ruling.Ties;
        int side = bar == 1 ? ratio.Direction : ratio.Interval?.High < bar ? -1 : ratio.Interval?.Low > bar ? 1 : 0;
        return side < 0 ? Ruling.Holds : side > 0 ? Ruling.Fails : Ruling.Undecided;
    }

    private static TableCell Cell(PairedRatio ratio, ProblemSet set)
    {
        if (ratio.Problems == 0) return "none solved";
        string interval = ratio.Interval is { } range ? $" ({Figures.Number(range.Low)}–{Figures.Number(range.High)})" : "";
        string pairs = ratio.Problems < set.Rows.Count ? $" on {ratio.Problems}" : "";
        return new TableCell(Figures.Number(ratio.Ratio) + interval + pairs, Strong: ratio.Direction != 0 && Judge(ratio, 1) != Ruling.Ties);
    }

    private enum Ruling
    {
        Holds,
        Fails,
        Ties,
        Undecided,
    }
}
