namespace BatchSolver.Methods.Kernels;

/// <summary>Fractions that spread evenly between 0 and 1, and follow no period.</summary>
internal static class GoldenSequence
{
    private const double Turn = 0.6180339887498949;

    public static double At(long place)
    {
        double turns = place * Turn;
        return turns - Math.Floor(turns);
    }
}
