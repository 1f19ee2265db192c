using System.Runtime.Intrinsics;
using BatchSolver.Methods.LinearAlgebra;

namespace BatchSolver.Methods.Simplex;

/// <summary>
/// Chooses the entering variable of the dual method. Breakpoints are passed, by flipping their variables to the other bound, while
/// the dual objective still rises. They are taken in groups that the tolerance cannot tell apart (Harris), and a group offers its
/// largest pivot.
/// </summary>
internal sealed class DualRatioTest(Tableau tableau)
{
    public const int None = -1;

    /// <summary>A shorter step is preferred to a pivot below this share of the largest on offer.</summary>
    private const double PivotShare = 0.1;

    /// <summary>The coarse search multiplies its step by this, which keeps it linear where thousands of variables flip.</summary>
    private const double Growth = 8;

    private readonly Breakpoint[] _breakpoints = new Breakpoint[tableau.Form.Variables + 1];
    private readonly int[] _candidates = new int[tableau.Form.Variables + 1];
    private readonly List<(int Start, int Best)> _groups = [];
    private int _flipCount;

    /// <summary>The variables that the last choice passed.</summary>
    public ReadOnlySpan<Breakpoint> Flips => _breakpoints.AsSpan(0, _flipCount);

    /// <summary>The entering variable, or <see cref="None"/> if nothing can remove the violation.</summary>
    /// <param name="excess">The leaving variable's value minus the bound that it violates.</param>
    /// <param name="tolerances">What counts as zero.</param>
    public int Choose(double excess, in Tolerances tolerances)
    {
        int count = Collect(Math.Sign(excess), tolerances, out double reach);
        double slope = Math.Abs(excess) - tolerances.Primal;
        if (count == 0 || !Narrow(ref count, slope, reach)) return None;

        double wanted = Math.Min(1, Group(count, slope, tolerances.Dual)) * PivotShare;
        int group = _groups.Count - 1;
        while (group > 0 && _breakpoints[_groups[group].Best].Rate < wanted) group--;
        _flipCount = _groups[group].Start;
        tableau.Work += tableau.Row.Count + (2 * count);
        return _breakpoints[_groups[group].Best].Variable;
    }

    /// <summary>Lists the variables whose reduced cost moves toward the wrong sign, and finds how far the first group reaches.</summary>
    private int Collect(double sign, in Tolerances tolerances, out double reach)
    {
        Unchecked<int> candidates = _candidates;
        Unchecked<double> entries = tableau.Row.Values, reducedCosts = tableau.ReducedCosts;
        Unchecked<Breakpoint> breakpoints = _breakpoints;
        int count = tableau.Row.IsDense ? ScanCandidates(sign, tolerances.Pivot) : ListCandidates(sign, tolerances.Pivot);
        double slack = tolerances.Dual, nearest = double.PositiveInfinity;
        for (int k = 0; k < count; k++)
        {
            int variable = candidates[k];
            double entry = sign * entries[variable], rate = Math.Abs(entry), room = Lanes.TimesSignOf(reducedCosts[variable], entry);
            breakpoints[k] = new Breakpoint(variable, rate, room / rate);
            nearest = double.MinNative(nearest, (double.MaxNative(room, 0) + slack) / rate);
        }

        reach = nearest;
        return count;
    }

    private int ListCandidates(double sign, double smallest)
    {
        Unchecked<int> candidates = _candidates;
        Unchecked<double> entries = tableau.Row.Values;
        Unchecked<Freedom> freedoms = tableau.Freedoms;
        int count = 0;
        foreach (int variable in tableau.Row.Nonzeros)
        {
            double entry = sign * entries[variable];
            candidates[count] = variable;
            count += freedoms[variable].Allows(entry) & (Math.Abs(entry) > smallest ? 1 : 0);
        }

        return count;
    }

    private int ScanCandidates(double sign, double smallest)
    {
        Unchecked<int> candidates = _candidates;
        Unchecked<double> entries = tableau.Row.Values;
        Unchecked<Freedom> freedoms = tableau.Freedoms;
        Vector256<double> signs = Vector256.Create(sign), limit = Vector256.Create(smallest);
        int count = 0, j = 0, length = tableau.Freedoms.Length;
        for (; j < length - 3; j += 4)
        {
            Vector256<double> four = signs * Vector256.LoadUnsafe(ref entries[j]);
            count += Lanes.List(FreedomTests.AllowFour(ref freedoms[j], four, limit), j, ref candidates[count]);
        }

        for (; j < length; j++)
        {
            if (freedoms[j].Allows(sign * entries[j]) * Math.Abs(entries[j]) > smallest) candidates[count++] = j;
        }

        return count;
    }

    /// <summary>Keeps the breakpoints up to a step, grown coarsely, at which the slope has turned. False if it never turns.</summary>
    private bool Narrow(ref int count, double slope, double reach)
    {
        Unchecked<Breakpoint> breakpoints = _breakpoints;
        for (int kept = 0; kept < count; reach = Math.Max(Growth * reach, double.Epsilon))
        {
            for (int k = kept; k < count; k++)
            {
                if (breakpoints[k].Step > reach) continue;
                Breakpoint breakpoint = breakpoints[k];
                breakpoints[k] = breakpoints[kept];
                breakpoints[kept++] = breakpoint;
                slope -= SlopeLoss(breakpoint);
            }

            if (slope > 0) continue;
            count = kept;
            return true;
        }

        return false;
    }

    /// <summary>Orders the breakpoints into groups, up to the one at which the slope turns, and returns their largest pivot.</summary>
    private double Group(int count, double slope, double slack)
    {
        Unchecked<Breakpoint> breakpoints = _breakpoints;
        double largest = 0;
        _groups.Clear();
        for (int passed = 0; passed < count && (slope > 0 || passed == 0);)
        {
            double reach = double.PositiveInfinity, bestRate = 0;
            for (int k = passed; k < count; k++)
            {
                double leeway = slack / breakpoints[k].Rate;
                reach = double.MinNative(reach, double.MaxNative(breakpoints[k].Step + leeway, leeway / 2));
            }

            int start = passed, best = passed;
            for (int k = passed; k < count; k++)
            {
                if (breakpoints[k].Step > reach) continue;
                Breakpoint breakpoint = breakpoints[k];
                if (breakpoint.Rate > bestRate) (best, bestRate) = (passed, breakpoint.Rate);
                breakpoints[k] = breakpoints[passed];
                breakpoints[passed++] = breakpoint;
                slope -= SlopeLoss(breakpoint);
            }

            _groups.Add((start, best));
            largest = Math.Max(largest, bestRate);
        }

        return largest;
    }

    /// <summary>A variable between its bounds cannot flip, so it ends the step as an unbounded one does.</summary>
    private double SlopeLoss(in Breakpoint breakpoint) => tableau.Freedoms[breakpoint.Variable] == Freedom.Both
        ? double.PositiveInfinity
        : breakpoint.Rate * (tableau.Upper[breakpoint.Variable] - tableau.Lower[breakpoint.Variable]);

    /// <summary>A variable whose reduced cost approaches zero at Rate, and meets it after Step.</summary>
    internal readonly record struct Breakpoint(int Variable, double Rate, double Step);
}
