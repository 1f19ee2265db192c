using BatchSolver.Studies.Analysis;

namespace BatchSolver.Studies.Comparison;

internal static class EnvironmentChange
{
    /// <summary>A sentence for each thing that differs and could explain a change in the results.</summary>
    public static IEnumerable<string> Between(
        StudyAnalysis before, StudyAnalysis after, IEnumerable<(string Name, int Before, int After)> methods)
    {
        (string What, IEnumerable<string> Was, IEnumerable<string> Is) Aspect(string what, Func<Setup, string> of) =>
            (what, before.Environments.Distinct(of), after.Environments.Distinct(of));
        (string What, IEnumerable<string> Was, IEnumerable<string> Is) Limit(string what, Metric metric) =>
            (what, [LimitOf(before, metric)], [LimitOf(after, metric)]);

        (string What, IEnumerable<string> Was, IEnumerable<string> Is)[] aspects =
        [
            Aspect("The processor", setup => setup.Processor),
            Aspect("The runtime", setup => setup.Runtime),
            Aspect("BatchSolver's version", setup => setup.Version),
            Aspect("The load", setup => $"{Figures.Count(setup.Slots, "slot")} on {Figures.Count(setup.Cores, "core")}"),
            .. methods.Select(method =>
                ($"The version of {method.Name}", before.Tallies[method.Before].Versions, after.Tallies[method.After].Versions)),
            Limit("The time limit", Metric.Time),
            Limit("The iteration limit", Metric.Iterations),
        ];
        return aspects
            .Where(aspect => aspect.Was.Any() && aspect.Is.Any() && !aspect.Was.SequenceEqual(aspect.Is))
            .Select(aspect => $"{aspect.What} changed from {Figures.List(aspect.Was)} to {Figures.List(aspect.Is)}.");
    }

    private static string LimitOf(StudyAnalysis analysis, Metric metric) =>
        metric.LimitIn(analysis.Study) is { } limit ? Figures.Exact(limit) + (metric.IsTime ? " s" : "") : "none";
}
