using BatchSolver.Lp;
using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Analysis;

/// <summary>What is counted of one method's runs as they stream by.</summary>
internal sealed class RunTally
{
    // Messages can each be different, and a report has room for a few.
    private const int MostFailureKinds = 20;

    private readonly double[] _largest = new double[Metric.All.Count];
    private readonly Dictionary<(SolveStatus, string?), FailureKind> _failures = [];

    public OutcomeTally Outcomes { get; } = new();

    public long Runs { get; private set; }

    public double Seconds { get; private set; }

    public double CpuSeconds { get; private set; }

    public SortedSet<string> Versions { get; } = new(StringComparer.Ordinal);

    public IEnumerable<FailureKind> Failures => _failures.Values.OrderByDescending(kind => kind.Runs);

    public double Largest(Metric metric) => _largest[metric.Index];

    /// <summary>Any method may need no iterations, but one that always reports zero of anything else does not measure it.</summary>
    public bool Measures(Metric metric) => metric == Metric.Time || metric == Metric.Iterations || Largest(metric) > 0;

    public void Add(RunRecord run)
    {
        Runs++;
        Seconds += run.Seconds;
        CpuSeconds += run.CpuSeconds;
        if (run.SolverVersion.Length > 0 && run.Status.IsAnswer()) Versions.Add(run.SolverVersion);
        for (int k = 0; k < _largest.Length; k++) _largest[k] = Math.Max(_largest[k], Metric.All[k].Read(run));
        if (!run.Status.IsAnswer()) AddFailure(run);
    }

    private void AddFailure(RunRecord run)
    {
        (SolveStatus, string?) key = (run.Status, run.Status == SolveStatus.Error ? run.Message : null);
        if (_failures.Count >= MostFailureKinds && !_failures.ContainsKey(key)) key = (run.Status, null);
        _failures[key] = _failures.TryGetValue(key, out FailureKind? kind) ? kind with { Runs = kind.Runs + 1 } : new FailureKind(run, 1);
    }
}

/// <summary>Runs that ended alike without an answer, and the first of them.</summary>
internal sealed record FailureKind(RunRecord Example, long Runs);
