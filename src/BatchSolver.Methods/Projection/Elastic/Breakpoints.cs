using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>A wall in the way of a step.</summary>
/// <param name="Length">The multiple of r that reaches it.</param>
/// <param name="Drop">How much the objective's slope along r falls there.</param>
/// <param name="Constraint">Whose wall it is.</param>
internal readonly record struct Breakpoint(double Length, double Drop, int Constraint);

/// <summary>The walls that one step may reach, and the weighted selection of the one where it should end.</summary>
internal sealed class Breakpoints(int capacity, Workspace workspace)
{
    private readonly Block<Breakpoint> _items = workspace.Take<Breakpoint>(capacity);
    private int _count;
    private double _dropAtOnce;

    public ReadOnlySpan<Breakpoint> Items => _items.Span[.._count];

    public double TotalDrop { get; private set; }

    public void Clear() => (_count, TotalDrop, _dropAtOnce) = (0, 0, 0);

    public void Add(double length, double drop, int constraint)
    {
        _items[_count++] = new Breakpoint(length, drop, constraint);
        TotalDrop += drop;
        if (length == 0) _dropAtOnce += drop;
    }

    /// <summary>
    /// The least length by which the drops add up to the slope; or the greatest, if they never do. It takes linear
    /// time.
    /// </summary>
    public double LengthThatSpends(double slope)
    {
        if (_dropAtOnce >= slope && _dropAtOnce > 0) return 0;

        Span<Breakpoint> rest = _items.Span[.._count];
        while (true)
        {
            int middle = MedianOfThree(rest);
            Breakpoint chosen = rest[middle];
            double pivot = chosen.Length;
            (rest[middle], rest[^1]) = (rest[^1], chosen);
            (int before, double dropBefore) = MoveToFront(rest[..^1], pivot);
            if (dropBefore >= slope && before > 0)
            {
                rest = rest[..before];
                continue;
            }

            slope -= dropBefore + chosen.Drop;
            rest = rest[before..^1];
            if (before == 0)
            {
                // Many equal lengths would otherwise go one at a time.
                (int tied, double dropOfTied) = MoveToFront(rest, Math.BitIncrement(pivot));
                slope -= dropOfTied;
                rest = rest[tied..];
            }

            if (!(slope > 0) || rest.IsEmpty) return pivot;
        }
    }

    private static int MedianOfThree(ReadOnlySpan<Breakpoint> items)
    {
        int middle = items.Length / 2, last = items.Length - 1;
        double a = items[0].Length, b = items[middle].Length, c = items[last].Length;
        return (a < b) == (b < c) ? middle : (b < a) == (a < c) ? 0 : last;
    }

    // No branch, since the comparisons cannot be predicted.
    private static (int Count, double Drop) MoveToFront(Span<Breakpoint> items, double shorterThan)
    {
        int count = 0;
        for (int k = 0; k < items.Length; k++)
        {
            Breakpoint item = items[k];
            items[k] = items[count];
            items[count] = item;
            count += item.Length < shorterThan ? 1 : 0;
        }

        double drop = 0;
        foreach (ref readonly Breakpoint item in items[..count]) drop += item.Drop;
        return (count, drop);
    }
}
