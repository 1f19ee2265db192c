using System.Text;
using BatchSolver.Studies.Analysis;
using BatchSolver.Studies.Results;

namespace BatchSolver.Studies.Definition;

/// <summary>
/// A study's problems and runs, addressed by index from 0 without ever being listed.
/// Stored studies refer to runs by these indexes, so the order must never change.
/// </summary>
public sealed class StudyPlan
{
    // Where each source's problems begin, and its wording, which is worked out once and when first needed.
    private readonly long[] _starts;
    private readonly Wording?[] _wordings;

    public StudyPlan(StudyDefinition definition)
    {
        Definition = definition;
        _starts = new long[definition.Problems.Count];
        _wordings = new Wording[_starts.Length];
        for (int source = 0; source < _starts.Length; source++)
        {
            _starts[source] = ProblemCount;
            ProblemCount += definition.Problems[source].Count;
        }
    }

    public StudyDefinition Definition { get; }

    public long ProblemCount { get; }

    /// <summary>The runs of one problem are consecutive, and there are this many.</summary>
    public long RunsPerProblem => (long)Definition.Methods.Count * Definition.Repeats;

    public long RunCount => ProblemCount * RunsPerProblem;

    /// <summary>Methods take turns on a problem, in an order that changes with each problem and repeat.</summary>
    public PlannedRun Run(long index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, RunCount);
        (long problem, long place) = Math.DivRem(index, RunsPerProblem);
        (long repeat, long turn) = Math.DivRem(place, Definition.Methods.Count);
        int method = new TurnOrder(Definition.Methods.Count, problem + repeat).MethodAt((int)turn);
        return new PlannedRun(index, problem, method, Definition.Methods[method], (int)repeat + 1);
    }

    /// <summary>The index of a run; the inverse of <see cref="Run"/>.</summary>
    public long IndexOf(long problem, int method, int repeat)
    {
        int methods = Definition.Methods.Count;
        return (problem * RunsPerProblem) + ((repeat - 1L) * methods) + new TurnOrder(methods, problem + repeat - 1).TurnOf(method);
    }

    public PlannedProblem Problem(long index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, ProblemCount);
        int found = Array.BinarySearch(_starts, index);
        int source = found >= 0 ? found : ~found - 1;
        if (Definition.Problems[source] is not GeneratedProblems generated)
            return new PlannedProblem(index, (StoredProblem)Definition.Problems[source], Definition.Relax);

        Wording wording = _wordings[source] ??= new Wording(generated.Setting, generated.Family);
        long seed = generated.First.Seed + index - _starts[source];
        return new PlannedProblem(index, generated.Label(wording.Setting, seed), wording.Family, generated.First.WithSeed(seed));
    }

    /// <summary>What the study sets out to do, for analysis and reports.</summary>
    public StudyFacts Facts(Guid id) => new()
    {
        Id = id,
        Name = Definition.Name,
        Methods = Definition.Methods,
        Repeats = Definition.Repeats,
        TotalRuns = RunCount,
        TimeLimit = Definition.TimeLimit,
        IterationLimit = Definition.IterationLimit,
        KnownValues = Definition.Known,
    };

    /// <summary>The count of runs and how it comes about, as in "120 runs: 20 problems x 3 methods x 2 repeats".</summary>
    public string Summary() =>
        $"{Figures.Count(RunCount, "run")}: {Figures.Count(ProblemCount, "problem")} x {Figures.Count(Definition.Methods.Count, "method")}"
        + (Definition.Repeats > 1 ? $" x {Figures.Count(Definition.Repeats, "repeat")}" : "");

    /// <summary>What would run, for people: the settings, then a line for each file or generator setting.</summary>
    public string Describe()
    {
        StudyDefinition study = Definition;
        string time = study.TimeLimit is { } seconds ? $"{seconds} s" : "no time limit";
        string iterations = study.IterationLimit is { } limit ? Figures.Count(limit, "iteration") : "no iteration limit";
        List<string> lines =
            [$"{study.Name}: {Summary()}", $"methods   {string.Join("  ", study.Methods)}", $"limits    {time}, {iterations}"];
        lines.Add($"trace     {study.Trace.ToString().ToLowerInvariant()}");
        if (study.Priority != 0) lines.Add($"priority  {study.Priority}");
        if (study.Relax) lines.Add("relax     integer variables are read as continuous");
        if (study.Known.Count > 0) lines.Add($"known     the answers of {Figures.Count(study.Known.Count, "problem")}");
        if (study.Id is { } id) lines.Add($"id        {id}");

        var text = new StringBuilder().AppendJoin('\n', lines).Append("\nproblems");
        int width = Math.Min(48, study.Problems.Max(source => source.Title.Length));
        foreach (ProblemSource source in study.Problems)
        {
            string size = source.Size is { } known
                ? $"{Figures.Count(known.Columns, "variable")}, {Figures.Count(known.Rows, "row")}, {Figures.Count(known.Nonzeros, "nonzero")}"
                : "stored";
            text.Append("\n  ").Append(source.Title.PadRight(width)).Append("  ").Append(size);
        }

        return text.ToString();
    }

    private sealed record Wording(string Setting, string Family);
}

/// <summary>One cell of a study.</summary>
/// <param name="Index">Its place among the study's runs.</param>
/// <param name="Problem">Its problem's index.</param>
/// <param name="MethodIndex">Its method's place among the study's methods.</param>
/// <param name="Method">The method with its options.</param>
/// <param name="Repeat">From 1.</param>
public readonly record struct PlannedRun(long Index, long Problem, int MethodIndex, string Method, int Repeat);
