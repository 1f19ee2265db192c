using System.Numerics;
using System.Runtime.InteropServices;
using BatchSolver.Methods;
using BatchSolver.Storage.Connections;
using BatchSolver.Storage.Jobs;

namespace BatchSolver.Storage.Results;

/// <summary>
/// A trace's entries as the arrays of the table <c>traces</c>, both ways. Many columns never change within a run, and such a one is
/// stored as its single value, since the database pays for each element.
/// </summary>
internal static class TraceColumns
{
    private const string EntryNames =
        "iteration, phase, kind, objective, infeasibility, step_length, direction_norm, working_set, mu, plane_steps, added, released, "
        + "work, projection_seconds, ratio_test_seconds, plane_step_seconds, refactorization_seconds";

    private const string PathNames = "path_iteration, path_x, path_y";

    private delegate T Pick<T>(in TraceEntry entry);

    /// <summary>The columns that <see cref="ReadEntries"/> takes, of the alias <c>t</c>.</summary>
    public static Sql Entries { get; } = new("t." + EntryNames.Replace(", ", ", t.", StringComparison.Ordinal));

    public static Sql Path { get; } = new(PathNames);

    public static void Write(Database database, Session session, int study, RunOutcome[] results)
    {
        RunOutcome[] traced = Array.FindAll(results, result => result.Trace is { Entries.Count: > 0 } or { Path.Count: > 0 });
        if (traced.Length == 0) return;

        var scratch = new long[traced.Max(result => result.Trace!.Entries.Count)];
        using IRowWriter rows = database.BeginRows(session, "traces", $"study, run, {EntryNames}, {PathNames}");
        foreach (RunOutcome result in traced)
        {
            rows.Row().Add(study).Add(result.Record.Number);
            WriteEntries(rows, result.Trace!.Entries as TraceEntry[] ?? [.. result.Trace.Entries], scratch);
            WritePath(rows, result.Trace.Path);
        }

        rows.Complete();
    }

    public static TraceEntry[] ReadEntries(Row row)
    {
        long[] iteration = row.Array<long>();
        short[] phase = Column<short>(), kind = Column<short>();
        double[] objective = Column<double>(), infeasibility = Column<double>();
        double[] step = Column<double>(), norm = Column<double>();
        int[] workingSet = Column<int>();
        double[] mu = Column<double>();
        int[] planeSteps = Column<int>(), added = Column<int>(), released = Column<int>();
        long[] work = Column<long>();
        double[] projection = Column<double>(), ratioTest = Column<double>();
        double[] plane = Column<double>(), refactoring = Column<double>();

        var entries = new TraceEntry[iteration.Length];
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] = new TraceEntry
            {
                Iteration = iteration[k],
                Count = iteration[k] - (k == 0 ? 0 : iteration[k - 1]),
                State = new IterationState(
                    (Phase)phase[k], (StepKind)kind[k], objective[k], infeasibility[k], step[k], norm[k], workingSet[k], mu[k]),
                PlaneSteps = planeSteps[k],
                Added = added[k],
                Released = released[k],
                Work = work[k],
                ProjectionSeconds = projection[k],
                RatioTestSeconds = ratioTest[k],
                PlaneStepSeconds = plane[k],
                RefactorizationSeconds = refactoring[k],
            };
        }

        return entries;

        T[] Column<T>() where T : unmanaged, INumber<T>
        {
            T[] stored = row.Array<T>();
            return stored is [var constant] ? [.. Enumerable.Repeat(constant, iteration.Length)] : stored;
        }
    }

    public static PathPoint[] ReadPath(Row row) =>
        [.. row.Array<long>().Zip(row.Array<double>(), row.Array<double>())
            .Select(point => new PathPoint(point.First, point.Second, point.Third))];

    private static void WriteEntries(IRowWriter rows, TraceEntry[] entries, long[] scratch)
    {
        Column((in e) => e.Iteration);
        Column((in e) => (short)e.State.Phase);
        Column((in e) => (short)e.State.Kind);
        Column((in e) => e.State.Objective);
        Column((in e) => e.State.Infeasibility);
        Column((in e) => e.State.StepLength);
        Column((in e) => e.State.DirectionNorm);
        Column((in e) => e.State.WorkingSet);
        Column((in e) => e.State.Mu);
        Column((in e) => int.CreateSaturating(e.PlaneSteps));
        Column((in e) => int.CreateSaturating(e.Added));
        Column((in e) => int.CreateSaturating(e.Released));
        Column((in e) => e.Work);
        Column((in e) => Nanoseconds(e.ProjectionSeconds));
        Column((in e) => Nanoseconds(e.RatioTestSeconds));
        Column((in e) => Nanoseconds(e.PlaneStepSeconds));
        Column((in e) => Nanoseconds(e.RefactorizationSeconds));

        void Column<T>(Pick<T> pick) where T : unmanaged, INumber<T>
        {
            Span<T> values = MemoryMarshal.Cast<long, T>(scratch.AsSpan())[..entries.Length];
            for (int k = 0; k < entries.Length; k++) values[k] = pick(entries[k]);
            rows.Add<T>(IsConstant<T>(values) ? values[..1] : values);
        }
    }

    // By bits, so that NaN equals itself and the two zeros differ.
    private static bool IsConstant<T>(ReadOnlySpan<T> values) where T : unmanaged =>
        values.Length > 1 && MemoryMarshal.AsBytes(values[1..]).SequenceEqual(MemoryMarshal.AsBytes(values[..^1]));

    // The clock has no finer digits; those that multiplying its ticks adds are noise, which would double the size of SQLite's text.
    private static double Nanoseconds(double seconds) => Math.Round(seconds * 1e9) / 1e9;

    private static void WritePath(IRowWriter rows, IReadOnlyList<PathPoint> path)
    {
        rows.Add<long>([.. path.Select(point => point.Iteration)]);
        rows.Add<double>([.. path.Select(point => point.X)]);
        rows.Add<double>([.. path.Select(point => point.Y)]);
    }
}
