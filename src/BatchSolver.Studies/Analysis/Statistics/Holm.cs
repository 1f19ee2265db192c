namespace BatchSolver.Studies.Analysis.Statistics;

internal static class Holm
{
    /// <summary>Holm's step-down correction, which bounds the chance of any false finding among dependent tests.</summary>
    public static double[] Adjust(IReadOnlyList<double> p)
    {
        double[] adjusted = new double[p.Count];
        double floor = 0;
        int left = p.Count;
        foreach (int k in Enumerable.Range(0, p.Count).OrderBy(k => p[k])) adjusted[k] = floor = Math.Max(floor, Math.Min(1, left-- * p[k]));
        return adjusted;
    }
}
