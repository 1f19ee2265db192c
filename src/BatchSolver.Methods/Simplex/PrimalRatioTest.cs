using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// Chooses the leaving variable of the primal method. Among the bounds that the tolerance cannot tell from the nearest, it takes
/// the largest pivot (Harris). Variables that are outside their bounds may pass into them while the sum of violations still falls.
/// </summary>
internal sealed class PrimalRatioTest(Tableau tableau)
{
    public const int None = -1;

    /// <summary>A shorter step is preferred to a pivot below this share of the largest on offer.</summary>
    private const double PivotShare = 0.1;

    /// <summary>The share of the tolerance that a step may use, so that rounding does not take a value beyond it.</summary>
    private const double HarrisShare = 0.9;

    private readonly Stop[] _blocks = new Stop[tableau.Form.Rows + 1], _entries = new Stop[tableau.Form.Rows];
    private readonly double[] _entrySteps = new double[tableau.Form.Rows];

    /// <summary>Where the step ends; at position <see cref="None"/> if the entering variable runs through its whole range.</summary>
    /// <param name="direction">1 if the entering variable rises, −1 if it falls.</param>
    /// <param name="range">How far it can go.</param>
    /// <param name="slope">How fast the objective falls at first.</param>
    /// <param name="tolerances">What counts as zero.</param>
    public Stop Choose(double direction, double range, double slope, in Tolerances tolerances)
    {
        (int blockCount, int entryCount, double reach) = Collect(direction, tolerances);
        var best = new Stop(None, 0, 0, range);
        if (range > reach)
        {
            foreach (ref readonly Stop block in _blocks.AsSpan(0, blockCount))
            {
                if (block.Step <= reach && block.Rate > best.Rate) best = block;
            }
        }

        tableau.Work += tableau.Column.Count + blockCount;
        return entryCount == 0 ? best : PassEntries(entryCount, best, slope);
    }

    /// <summary>Lists the bounds that variables would leave by, and those that they would come in by.</summary>
    private (int Blocks, int Entries, double Reach) Collect(double direction, in Tolerances tolerances)
    {
        Unchecked<double> column = tableau.Column.Values;
        Unchecked<BasicVariable> basics = tableau.Basics;
        Unchecked<Stop> blocks = _blocks;
        double smallest = tolerances.Pivot, slack = tolerances.Primal, reach = double.PositiveInfinity;
        int blockCount = 0, entryCount = 0;
        foreach (int i in tableau.Column.Nonzeros)
        {
            double fall = direction * column[i], rate = Math.Abs(fall);
            if (rate <= smallest) continue;
            ref BasicVariable basic = ref basics[i];
            (double ahead, double behind) = fall > 0 ? (basic.Lower, basic.Upper) : (basic.Upper, basic.Lower);
            double room = Lanes.TimesSignOf(basic.Value - ahead, fall), outside = Lanes.TimesSignOf(basic.Value - behind, fall);
            if (room < -slack) continue;
            if (outside > slack) _entries[entryCount++] = new Stop(i, behind, rate, outside / rate);

            double inverse = 1 / rate, step = room * inverse;
            blocks[blockCount] = new Stop(i, ahead, rate, step);
            blockCount += step <= reach ? 1 : 0;
            reach = double.MinNative(reach, double.MaxNative(step + (HarrisShare * slack * inverse), 0));
        }

        return (blockCount, entryCount, reach);
    }

    private Stop PassEntries(int count, Stop block, double slope)
    {
        int kept = 0;
        foreach (Stop entry in _entries.AsSpan(0, count))
        {
            if (entry.Step <= block.Step) (_entries[kept], _entrySteps[kept++]) = (entry, entry.Step);
        }

        _entrySteps.AsSpan(0, kept).Sort(_entries.AsSpan(0, kept));
        int passed = 0;
        double largest = 0;
        for (; passed < kept && slope > 0; passed++)
        {
            slope -= _entries[passed].Rate;
            largest = Math.Max(largest, _entries[passed].Rate);
        }

        double wanted = PivotShare * Math.Min(1, largest);
        bool blockIsSound = block.Position == None ? double.IsFinite(block.Step) : block.Rate >= wanted;
        if (passed == 0 || (slope > 0 && blockIsSound)) return block;
        while (_entries[passed - 1].Rate < wanted) passed--;
        return _entries[passed - 1];
    }

    /// <summary>The basic variable at Position, moving at Rate, meets Bound after Step.</summary>
    internal readonly record struct Stop(int Position, double Bound, double Rate, double Step);
}
