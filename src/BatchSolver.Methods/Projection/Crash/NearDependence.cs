namespace BatchSolver.Methods.Projection;

/// <summary>
/// Finds the members that make a working set nearly dependent, which a chain of sound pivots can hide. The multipliers
/// of a random gradient are then huge, and are nearly a combination of normals that comes to zero. Elimination among
/// several such samples gives one member to drop for each combination.
/// </summary>
internal static class NearDependence
{
    /// <summary>An update's pivot is about one over the weight, so beyond this updates are too inaccurate to keep.</summary>
    public const double LargestWeight = 1e10;

    // Beside the first pivot, what elimination leaves below this is rounding.
    private const double Noise = 1e-10;

    /// <param name="samples">Each has the multipliers of the same members. They are overwritten.</param>
    /// <returns>Places in a sample.</returns>
    public static List<int> Culprits(double[][] samples)
    {
        List<int> culprits = [];
        double least = Math.Sqrt(LargestWeight);
        foreach ((int index, double[] sample) in samples.Index())
        {
            int place = Enumerable.Range(0, sample.Length).MaxBy(k => Math.Abs(sample[k]));
            if (!(Math.Abs(sample[place]) > least)) continue;

            culprits.Add(place);
            least = Math.Max(least, Noise * Math.Abs(sample[place]));
            foreach (double[] later in samples.AsSpan(index + 1))
            {
                double factor = later[place] / sample[place];
                for (int k = 0; k < later.Length; k++) later[k] -= factor * sample[k];
            }
        }

        return culprits;
    }
}
