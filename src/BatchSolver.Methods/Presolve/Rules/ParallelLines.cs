using System.Runtime.InteropServices;

namespace BatchSolver.Methods.Presolve;

/// <summary>Finds rows, or columns, that are multiples of each other, in one pass by hashing.</summary>
internal sealed class ParallelLines(Lines lines, int width)
{
    private readonly Dictionary<long, int> _firstByHash = new(lines.Count);
    private readonly double[] _scattered = new double[width];

    /// <summary>Deals with a line that is <paramref name="ratio"/> times an earlier one, and names the one to compare later lines with.</summary>
    public delegate int Resolver(int earlier, int line, double ratio);

    public void Resolve(Resolver resolve)
    {
        _firstByHash.Clear();
        for (int line = 0; line < lines.Count; line++)
        {
            if (lines.Length(line) == 0) continue;
            ref int earlier = ref CollectionsMarshal.GetValueRefOrAddDefault(_firstByHash, Hash(line), out bool seen);
            earlier = seen && Ratio(earlier, line) is { } ratio ? resolve(earlier, line, ratio) : line;
        }
    }

    /// <summary>The same for all multiples of a line, whatever the order of its entries.</summary>
    private long Hash(int line)
    {
        ulong pattern = 0;
        double weighted = 0;
        Term leading = new(int.MaxValue, 0);
        foreach (Term term in lines.Of(line))
        {
            ulong mixed = (ulong)(term.Index + 1) * 0x9E3779B97F4A7C15;
            mixed = (mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9;
            pattern += mixed;
            weighted += (int)(mixed >> 33) * term.Value;
            if (term.Index < leading.Index) leading = term;
        }

        return (long)pattern + BitConverter.SingleToInt32Bits((float)(weighted / leading.Value));
    }

    private double? Ratio(int earlier, int line)
    {
        if (lines.Length(earlier) != lines.Length(line)) return null;

        foreach ((int index, double value) in lines.Of(earlier)) _scattered[index] = value;
        Term first = lines.First(line);
        double ratio = first.Value / _scattered[first.Index];
        bool parallel = double.IsNormal(ratio);
        foreach ((int index, double value) in lines.Of(line))
        {
            parallel &= Math.Abs(value - (ratio * _scattered[index])) <= PresolveTolerances.Cancellation * Math.Abs(value);
        }

        foreach (Term term in lines.Of(earlier)) _scattered[term.Index] = 0;
        return parallel ? ratio : null;
    }
}
