namespace BatchSolver.Benchmarks;

internal static class DenseData
{
    public static double[] Numbers(Random random, int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
}
