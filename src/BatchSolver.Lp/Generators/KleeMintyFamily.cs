namespace BatchSolver.Lp.Generators;

/// <summary>Maximise Σ 2ⁿ⁻ʲ xⱼ subject to xᵢ + Σ 2ⁱ⁻ʲ⁺¹ xⱼ ≤ 5ⁱ, summed over j below i, and x ≥ 0. The optimum is 5ⁿ.</summary>
internal sealed class KleeMintyFamily() : ProblemFamily(
    "klee-minty", "The squashed cube on which Dantzig's rule, unscaled, visits every vertex.",
    FamilyParameter.Whole("variables", "The cube's dimension.", 10, 1, LargestDimension),
    FamilyParameter.Whole("constraints", "The dimension, where variables is not given.", 10, 1, ProblemLimits.Rows))
{
    private const int LargestDimension = 100;

    public override bool IsRandom => false;

    internal override bool IsRecorded(FamilyParameter parameter) => parameter == Parameters[0];

    internal override ProblemSize SizeOf(double[] values) => new((long)values[0], (long)values[0], (long)(values[0] * (values[0] + 1) / 2));

    internal override double? Optimum(double[] values, SeededRandom random) => PowersOfFive((int)values[0])[^1];

    internal override LinearProgram Generate(double[] values, SeededRandom random, string name)
    {
        int n = (int)values[0];
        double[] objective = new double[n], entries = new double[n * n];
        for (int j = 0; j < n; j++)
        {
            objective[j] = Math.ScaleB(1, n - 1 - j);
            for (int i = j; i < n; i++) entries[(j * n) + i] = i == j ? 1 : Math.ScaleB(1, i - j + 1);
        }

        return new LinearProgram(
            ObjectiveSense.Maximize, objective, DenseColumns.ToMatrix(entries, n, n),
            new double[n], Filled(n, double.PositiveInfinity), Filled(n, double.NegativeInfinity), PowersOfFive(n))
        {
            Name = name,
            Start = new double[n],
        };
    }

    private protected override double[] Settle(IReadOnlyDictionary<FamilyParameter, double> given)
    {
        double n = given.GetValueOrDefault(
            Parameters[0], Math.Min(given.GetValueOrDefault(Parameters[1], Parameters[0].DefaultValue), LargestDimension));
        return [n, n];
    }

    private static double[] PowersOfFive(int n)
    {
        var powers = new double[n];
        for (int i = 0; i < n; i++) powers[i] = i == 0 ? 5 : 5 * powers[i - 1];
        return powers;
    }
}
