using System.Runtime.InteropServices;
using BatchSolver.Methods;

namespace BatchSolver.Storage.Results;

/// <summary>A trace's entries turned into columns of the stored types, in one pass and in borrowed memory.</summary>
internal readonly ref struct TraceByColumn
{
    public readonly Span<float> Projection, RatioTest, PlaneStep, Refactorization;
    public readonly Span<short> Phase, Kind;
    public readonly Span<double> Objective, Infeasibility, StepLength, DirectionNorm, Mu;
    public readonly Span<int> WorkingSet, PlaneSteps, Added, Released, Crossed;
    public readonly Span<long> Iteration, Work;

    /// <param name="entries">The trace.</param>
    /// <param name="room">An element for each column of each entry.</param>
    public TraceByColumn(ReadOnlySpan<TraceEntry> entries, long[] room)
    {
        int length = entries.Length, taken = 0;
        Projection = Take<float>();
        RatioTest = Take<float>();
        PlaneStep = Take<float>();
        Refactorization = Take<float>();
        Phase = Take<short>();
        Kind = Take<short>();
        Objective = Take<double>();
        Infeasibility = Take<double>();
        StepLength = Take<double>();
        DirectionNorm = Take<double>();
        Mu = Take<double>();
        WorkingSet = Take<int>();
        PlaneSteps = Take<int>();
        Added = Take<int>();
        Released = Take<int>();
        Crossed = Take<int>();
        Iteration = Take<long>();
        Work = Take<long>();
        Fill(entries);

        Span<T> Take<T>() where T : unmanaged => MemoryMarshal.Cast<long, T>(room.AsSpan(length * taken++, length))[..length];
    }

    private void Fill(ReadOnlySpan<TraceEntry> entries)
    {
        for (int k = 0; k < entries.Length; k++)
        {
            ref readonly TraceEntry entry = ref entries[k];
            IterationState state = entry.State;
            Projection[k] = Nanoseconds(entry.ProjectionSeconds);
            RatioTest[k] = Nanoseconds(entry.RatioTestSeconds);
            PlaneStep[k] = Nanoseconds(entry.PlaneStepSeconds);
            Refactorization[k] = Nanoseconds(entry.RefactorizationSeconds);
            Phase[k] = (short)state.Phase;
            Kind[k] = (short)state.Kind;
            Objective[k] = state.Objective;
            Infeasibility[k] = state.Infeasibility;
            StepLength[k] = state.StepLength;
            DirectionNorm[k] = state.DirectionNorm;
            Mu[k] = state.Mu;
            WorkingSet[k] = state.WorkingSet;
            PlaneSteps[k] = int.CreateSaturating(entry.PlaneSteps);
            Added[k] = int.CreateSaturating(entry.Added);
            Released[k] = int.CreateSaturating(entry.Released);
            Crossed[k] = int.CreateSaturating(entry.Crossed);
            Iteration[k] = entry.Iteration;
            Work[k] = entry.Work;
        }
    }

    private static float Nanoseconds(double seconds) => (float)Math.Round(seconds * 1e9);
}
