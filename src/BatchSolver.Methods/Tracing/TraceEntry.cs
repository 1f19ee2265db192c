namespace BatchSolver.Methods;

/// <summary>One iteration, or several neighbours merged: the state after the last, and the summed cost of all.</summary>
public readonly record struct TraceEntry
{
    /// <summary>The number of the last iteration, from 1.</summary>
    public long Iteration { get; init; }

    /// <summary>How many iterations the entry covers.</summary>
    public long Count { get; init; }

    /// <summary>Where the last iteration ended.</summary>
    public IterationState State { get; init; }

    /// <summary>How many of the iterations were plane steps.</summary>
    public long PlaneSteps { get; init; }

    /// <summary>Constraints that entered the working set.</summary>
    public long Added { get; init; }

    /// <summary>Constraints that left the working set.</summary>
    public long Released { get; init; }

    /// <summary>Counted arithmetic, roughly in multiply-adds.</summary>
    public long Work { get; init; }

    /// <summary>Time in <see cref="IterationPart.Projection"/>.</summary>
    public double ProjectionSeconds { get; init; }

    /// <summary>Time in <see cref="IterationPart.RatioTest"/>.</summary>
    public double RatioTestSeconds { get; init; }

    /// <summary>Time in <see cref="IterationPart.PlaneStep"/>.</summary>
    public double PlaneStepSeconds { get; init; }

    /// <summary>Time in <see cref="IterationPart.Refactorization"/>.</summary>
    public double RefactorizationSeconds { get; init; }

    /// <summary>Time in all four parts.</summary>
    public double Seconds => ProjectionSeconds + RatioTestSeconds + PlaneStepSeconds + RefactorizationSeconds;

    internal TraceEntry FollowedBy(in TraceEntry next) => Sum([this, next]);

    internal static TraceEntry Sum(ReadOnlySpan<TraceEntry> entries)
    {
        long count = 0, planeSteps = 0, added = 0, released = 0, work = 0;
        double projection = 0, ratioTest = 0, planeStep = 0, refactorization = 0;
        foreach (ref readonly TraceEntry entry in entries)
        {
            count += entry.Count;
            planeSteps += entry.PlaneSteps;
            added += entry.Added;
            released += entry.Released;
            work += entry.Work;
            projection += entry.ProjectionSeconds;
            ratioTest += entry.RatioTestSeconds;
            planeStep += entry.PlaneStepSeconds;
            refactorization += entry.RefactorizationSeconds;
        }

        return entries[^1] with
        {
            Count = count,
            PlaneSteps = planeSteps,
            Added = added,
            Released = released,
            Work = work,
            ProjectionSeconds = projection,
            RatioTestSeconds = ratioTest,
            PlaneStepSeconds = planeStep,
            RefactorizationSeconds = refactorization,
        };
    }
}
