using System.Text;

namespace BatchSolver.Lp.Formats;

/// <summary>What the writers share: the refusal of what a format cannot say, and the warnings of what it loses.</summary>
internal static class ProblemWriter
{
    private const int BufferChars = 1 << 16;

    public static void CheckExpressible(LinearProgram problem, ProblemFormat format)
    {
        ArgumentNullException.ThrowIfNull(problem);
        for (int i = 0; format == ProblemFormat.Mps && i < problem.RowCount; i++)
        {
            if (problem.RowLower[i] > problem.RowUpper[i])
            {
                throw new NotSupportedException(
                    $"MPS cannot give the row '{problem.RowName(i)}' a lower bound above its upper bound; write LP or JSON");
            }
        }
    }

    public static void Write(LinearProgram problem, Stream stream, ProblemFormat format, WriteOptions options)
    {
        if (HasHuge(problem.RowLower) || HasHuge(problem.RowUpper) || HasHuge(problem.ColumnLower) || HasHuge(problem.ColumnUpper))
            options.OnWarning?.Invoke("the problem has finite bounds of 1e20 or more, which solvers read as infinite");
        if (format == ProblemFormat.Json)
        {
            JsonProblemWriter.Write(problem, stream);
            return;
        }

        if (problem.Start.Span.ContainsAnyExcept(0)) options.OnWarning?.Invoke("the start point is left out: only JSON holds one");
        var names = new WrittenNames(problem, format, options);
        using var text = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), BufferChars, leaveOpen: true)
        {
            NewLine = "\n",
        };
        if (format == ProblemFormat.Mps) new MpsWriter(problem, names, text).Write(options);
        else new LpWriter(problem, names, text).Write();
    }

    private static bool HasHuge(ReadOnlySpan<double> bounds)
    {
        foreach (double bound in bounds)
        {
            if (double.IsFinite(bound) && Math.Abs(bound) >= CheckedDraft.InfiniteBound) return true;
        }

        return false;
    }
}
