using System.Collections.Concurrent;
using BatchSolver.Lp;
using BatchSolver.Studies.Analysis.Statistics;
using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Analysis;

/// <summary>
/// A study's results, judged and compared in one pass over the runs and in bounded memory. Once read, it may be shared between
/// threads.
/// </summary>
public sealed class StudyAnalysis
{
    /// <summary>What the costs in <see cref="Methods"/> are.</summary>
    public const string SummaryCaption = "Shifted geometric means over the problems; one that was not solved is charged the limit.";

    private const int MostDisagreements = 100;

    private readonly List<ProblemRow> _allRows = [];
    private readonly List<Disagreement> _disagreements = [];
    private readonly ConcurrentDictionary<Metric, MetricAnalysis> _byMetric = [];
    private readonly ProblemSample _sample;

    private StudyAnalysis(StudyFacts study, string? baseline, long mostCells)
    {
        _sample = new ProblemSample(study, mostCells);
        Study = study;
        Names = new MethodNames(study.Methods);
        Tallies = [.. study.Methods.Select(_ => new RunTally())];
        Baseline = baseline is null
            ? 0
            : Enumerable.Range(0, Tallies.Count).FirstOrDefault(k => study.Methods[k] == baseline || Names[k] == baseline, -1);
        if (Baseline < 0) throw new FormatException($"The study has no method '{baseline}'. It has {Figures.List(study.Methods, int.MaxValue)}.");
    }

    public StudyFacts Study { get; }

    /// <summary>The runs that ended other than by being cancelled.</summary>
    public long Runs => Tallies.Sum(tally => tally.Runs);

    public bool IsComplete => Runs >= Study.TotalRuns;

    /// <summary>In the study's order.</summary>
    public IReadOnlyList<MethodSummary> Methods { get; private set; } = [];

    /// <summary>The first hundred of <see cref="DisagreementCount"/>.</summary>
    public IReadOnlyList<Disagreement> Disagreements => _disagreements;

    public int DisagreementCount { get; private set; }

    /// <summary>What the study shows, in plain sentences, disagreements first.</summary>
    public IReadOnlyList<string> Findings => field ??= [.. new Findings(this).All()];

    /// <summary>Why the comparison may mislead: an unfinished or sampled study, mixed hardware or versions, crowded cores.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. Gaps(), .. Environments.Warnings(Methods, Tallies, Names)];

    /// <summary>The metrics that some method measures.</summary>
    public IEnumerable<Metric> Metrics => Metric.All.Where(metric => Tallies.Any(tally => tally.Measures(metric)));

    /// <summary>The problems that every method has run. Only these are compared, so that no method is judged on easier ones.</summary>
    internal int Problems => Tallies.Count == 0 ? 0 : Tallies[0].Outcomes.Problems;

    /// <summary>Those of <see cref="Problems"/> that are in the sample.</summary>
    internal IReadOnlyList<ProblemRow> Rows { get; private set; } = [];

    /// <summary>The sample, with the problems that some method has yet to run.</summary>
    internal IReadOnlyList<ProblemRow> AllRows => _allRows;

    internal IReadOnlyList<ProblemGroup> Families { get; private set; } = [];

    internal IReadOnlyList<RunTally> Tallies { get; }

    internal Environments Environments { get; } = new();

    internal IReadOnlyList<IterationCost> IterationCosts { get; private set; } = [];

    internal IReadOnlyList<Convergence> Convergence { get; private set; } = [];

    internal int Baseline { get; }

    internal MethodNames Names { get; }

    public static Task<StudyAnalysis> ReadAsync(IStudyResults results, CancellationToken cancellation = default) =>
        ReadAsync(results, baseline: null, cancellation);

    /// <summary>Reads with the method that the others are measured against; by default, the study's first.</summary>
    /// <exception cref="FormatException">The study has no such method.</exception>
    public static Task<StudyAnalysis> ReadAsync(IStudyResults results, string? baseline, CancellationToken cancellation = default) =>
        ReadAsync(results, baseline, ProblemSample.MostCells, cancellation);

    internal static async Task<StudyAnalysis> ReadAsync(IStudyResults results, string? baseline, long mostCells, CancellationToken cancellation)
    {
        var analysis = new StudyAnalysis(results.Study, baseline, mostCells);
        await analysis.ReadRunsAsync(results, cancellation);
        analysis.Rows = analysis._allRows.FindAll(row => row.IsComplete);
        analysis.Families = ProblemGroup.Families(analysis.Rows);
        analysis.IterationCosts = IterationCost.Of(analysis.Rows, analysis.Tallies.Count);
        analysis.Methods = [.. Enumerable.Range(0, analysis.Tallies.Count).Select(analysis.Summarize)];
        analysis.Convergence = await Analysis.Convergence.ReadAsync(results, analysis.Families, cancellation);
        return analysis;
    }

    internal MetricAnalysis By(Metric metric) => _byMetric.GetOrAdd(metric, key => new MetricAnalysis(this, key));

    private async Task ReadRunsAsync(IStudyResults results, CancellationToken cancellation)
    {
        Dictionary<string, int> places = Study.Methods.Index().ToDictionary(method => method.Item, method => method.Index);
        List<RunRecord>[] repeats = [.. Study.Methods.Select(_ => new List<RunRecord>())];
        ProblemFacts? problem = null;
        await foreach (RunRecord run in results.ReadRunsAsync(cancellation))
        {
            if (run.Status == SolveStatus.Cancelled) continue;
            if (problem is not null && problem.Index != run.Problem.Index) CloseProblem(problem, repeats);

            // A run that failed before its problem was read knows no size.
            if (problem?.Index != run.Problem.Index || problem.Columns == 0) problem = run.Problem;
            int method = places[run.Method];
            repeats[method].Add(run);
            Tallies[method].Add(run);
            Environments.Add(run.Worker);
        }

        if (problem is not null) CloseProblem(problem, repeats);
    }

    private void CloseProblem(ProblemFacts problem, List<RunRecord>[] repeats)
    {
        var judgement = new Judgement(repeats.SelectMany(runs => runs), Study.KnownValues.GetValueOrDefault(problem.Label));
        if (judgement.HasDisagreement && ++DisagreementCount <= MostDisagreements) _disagreements.Add(judgement.Describe());
        var row = new ProblemRow(problem, Array.ConvertAll(repeats, runs => Cell.Of(runs, judgement)), judgement.Optimum);
        if (_sample.Contains(problem.Label)) _allRows.Add(row);
        if (row.IsComplete)
        {
            for (int method = 0; method < repeats.Length; method++) Tallies[method].Outcomes.Add(row.Cells[method]);
        }

        foreach (List<RunRecord> runs in repeats) runs.Clear();
    }

    private MethodSummary Summarize(int method)
    {
        RunTally tally = Tallies[method];
        double? Mean(Metric metric) => By(metric).Standings.FirstOrDefault(standing => standing.Method == method)?.Mean;
        double[] spreads = [.. Rows.Select(row => row.Cells[method].Spread).Where(double.IsFinite)];
        return new MethodSummary
        {
            Method = Study.Methods[method],
            Runs = tally.Runs,
            Problems = Problems,
            Solved = tally.Outcomes[Outcome.Solved],
            SolvedUnverified = tally.Outcomes.SolvedUnverified,
            Wrong = tally.Outcomes[Outcome.Wrong],
            Unconfirmed = tally.Outcomes[Outcome.Unconfirmed] + tally.Outcomes[Outcome.Disputed],
            Failed = tally.Outcomes[Outcome.Failed],
            Seconds = Mean(Metric.Time),
            CpuSeconds = Mean(Metric.CpuTime),
            Iterations = Mean(Metric.Iterations),
            Updates = Mean(Metric.Updates),
            SecondsPerIteration = IterationCosts.FirstOrDefault(cost => cost.Method == method)?.Seconds,
            Spread = spreads.Length == 0 ? null : Means.Median(spreads),
            CpuShare = tally is { Seconds: > 0, CpuSeconds: > 0 } ? tally.CpuSeconds / tally.Seconds : null,
        };
    }

    /// <summary>Warnings that not every run is compared.</summary>
    internal IEnumerable<string> Gaps()
    {
        if (Runs > 0 && !IsComplete)
        {
            yield return $"The study is not complete: {Figures.Count(Runs)} of {Figures.Count(Study.TotalRuns, "run")} have ended. Methods are "
                + $"compared on the {Figures.Count(Problems, "problem")} that all of them have run, which may be the easier ones.";
        }

        if (Runs > 0 && !_sample.IsWhole)
        {
            yield return $"The study is so large that costs, charts and comparisons with other studies use a sample of "
                + $"{Figures.Count(Rows.Count, "problem")}. Solved counts and disagreements cover them all.";
        }
    }
}
