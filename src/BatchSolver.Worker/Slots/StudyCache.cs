using BatchSolver.Methods;
using BatchSolver.Storage;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Worker;

/// <summary>A study as a slot needs it.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Plan">What each run is.</param>
/// <param name="Options">Its limits and trace level.</param>
/// <param name="Methods">
/// Its methods by position. One that this worker does not have throws when asked for, and fails only its own runs.
/// </param>
internal sealed record LoadedStudy(Guid Id, StudyPlan Plan, SolveOptions Options, IReadOnlyList<Lazy<MethodVariant>> Methods);

/// <summary>The studies on which this worker has worked lately.</summary>
internal sealed class StudyCache(Store store, WorkerSettings settings, Membership membership, WarmUp warmUp)
{
    private const int MostStudies = 64;

    private readonly RecentItems<int, LoadedStudy> _studies = new(MostStudies);

    /// <summary>The study with its methods warmed up, or null where it has been deleted.</summary>
    public LoadedStudy? Find(int number, CancellationToken cancellation)
    {
        if (_studies.Find(number) is { } known) return known;
        if (membership.PersistAsync(() => store.Studies.FindDefinitionAsync(number, cancellation), cancellation).GetAwaiter().GetResult()
            is not var (id, definition))
        {
            return null;
        }

        Lazy<MethodVariant>[] methods =
            [.. definition.Methods.Select(method => new Lazy<MethodVariant>(() => settings.Catalog.Parse(method)))];
        var study = new LoadedStudy(id, new StudyPlan(definition), definition.SolveOptions, methods);
        warmUp.Ensure(study, cancellation);
        _studies.Add(number, study, weight: 1);
        return study;
    }
}
