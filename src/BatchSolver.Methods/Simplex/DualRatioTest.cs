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

    private readonly Breakpoint[] _breakpoints = new Breakpoint[tableau.Form.Variables + 1];
    private readonly int[] _places = new int[tableau.Form.Variables + 1];
    private readonly List<(int Start, int Best)> _groups = [];
    private int _flipCount;

    /// <summary>The variables that the last choice passed.</summary>
    public ReadOnlySpan<Breakpoint> Flips => _breakpoints.AsSpan(0, _flipCount);

    /// <summary>The entering variable's place in the pivot row, or <see cref="None"/> if nothing can remove the violation.</summary>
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
        return _breakpoints[_groups[group].Best].Place;
    }

    /// <summary>Lists the variables whose reduced cost moves toward the wrong sign, and finds how far the first group reaches.</summary>
    private int Collect(double sign, in Tolerances tolerances, out double reach)
    {
        Unchecked<int> variables = tableau.Row.Variables, places = _places;
        Unchecked<double> entries = tableau.Row.Values, reducedCosts = tableau.ReducedCosts;
        Unchecked<Freedom> freedoms = tableau.Freedoms;
        Unchecked<Breakpoint> breakpoints = _breakpoints;
        double smallest = tolerances.Pivot, slack = tolerances.Dual, nearest = double.PositiveInfinity;
        int count = 0;
        for (int k = 0, end = tableau.Row.Count; k < end; k++)
        {
            double entry = sign * entries[k];
            places[count] = k;
            count += freedoms[variables[k]].Allows(entry) & (Math.Abs(entry) > smallest ? 1 : 0);
        }

        for (int k = 0; k < count; k++)
        {
            int place = places[k], variable = variables[place];
            double entry = sign * entries[place], rate = Math.Abs(entry), room = Lanes.TimesSignOf(reducedCosts[variable], entry);
            breakpoints[k] = new Breakpoint(variable, place, rate, room);
            nearest = double.MinNative(nearest, (double.MaxNative(room, 0) + slack) / rate);
        }

        reach = nearest;
        return count;
    }

    /// <summary>Keeps the breakpoints up to a step, grown coarsely, at which the slope has turned. False if it never turns.</summary>
    private bool Narrow(ref int count, double slope, double reach)
    {
        Unchecked<Breakpoint> breakpoints = _breakpoints;
        for (int kept = 0; kept < count; reach *= 8)
        {
            for (int k = kept; k < count; k++)
            {
                Breakpoint breakpoint = breakpoints[k];
                if (breakpoint.Room > reach * breakpoint.Rate) continue;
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

    /// <summary>Orders the breakpoints into groups, up to the one at which the slope turns, and returns the largest pivot among them.</summary>
    private double Group(int count, double slope, double slack)
    {
        Unchecked<Breakpoint> breakpoints = _breakpoints;
        double largest = 0;
        _groups.Clear();
        for (int passed = 0; passed < count && (slope > 0 || passed == 0);)
        {
            double reach = double.PositiveInfinity, bestRate = 0;
            for (int k = passed; k < count; k++) reach = double.MinNative(reach, (double.MaxNative(breakpoints[k].Room, -slack / 2) + slack) / breakpoints[k].Rate);

            int start = passed, best = passed;
            for (int k = passed; k < count; k++)
            {
                Breakpoint breakpoint = breakpoints[k];
                if (breakpoint.Room / breakpoint.Rate > reach) continue;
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

    /// <summary>A variable whose reduced cost, now Room on the right side of zero, approaches zero at Rate.</summary>
    internal readonly record struct Breakpoint(int Variable, int Place, double Rate, double Room);
}
