using System.Collections.Concurrent;
using BatchSolver.Lp;

namespace BatchSolver.Methods.Tests;

/// <summary>An awkward problem with its exact answer. Every fourth is badly scaled, and every fifth has a start.</summary>
internal sealed record OracleCase(int Seed, LinearProgram Problem, ExactAnswer Exact, bool IsBadlyScaled, SolveOptions Options)
{
    private static readonly ConcurrentDictionary<int, OracleCase> Cache = new();

    public static OracleCase Cached(int seed) => Cache.GetOrAdd(seed, key => Create(key, 9, ExactSolver.Solve));

    public static OracleCase Create(int seed, int largestSide, Func<LinearProgram, ExactAnswer> oracle)
    {
        var awkward = new AwkwardProblem(seed, largestSide);
        var random = new Random(~seed);
        bool isBadlyScaled = seed % 4 == 0;
        LinearProgram problem = isBadlyScaled ? ProblemCopies.Disguise(awkward.Problem, random, decades: 4) : awkward.Problem;
        double[] start = (seed % 10) switch
        {
            1 => awkward.FeasiblePoint,
            2 => [.. Enumerable.Range(0, problem.ColumnCount).Select(_ => (20 * random.NextDouble()) - 10)],
            _ => [],
        };

        // The limits only turn an endless loop into a failure.
        var options = new SolveOptions { Start = start, IterationLimit = 2000L * largestSide, TimeLimit = 60 };
        return new OracleCase(seed, problem, oracle(awkward.Problem), isBadlyScaled, options);
    }

    /// <summary>What is wrong with a variant's result, or null. The paper's printed rules, and bad scaling left unscaled, may fail but not lie.</summary>
    public string? Fault(MethodVariant variant)
    {
        SolveResult result;
        try
        {
            result = Solver.SolveWith(Problem, variant, Options);
        }
        catch (Exception error)
        {
            return $"seed {Seed} {variant}: {error}";
        }

        bool Has(string setting) => variant.Canonical.Contains(setting, StringComparison.Ordinal);
        bool mayGiveUp = Has("release=all") || (IsBadlyScaled && Has("scale=off"));
        bool isRight = result.Verified && result.Status == Exact.Status
            && KnownAnswer.RelativeError(result.Objective ?? 0, Exact.Objective ?? 0) <= KnownAnswer.Tolerance;
        return isRight || (mayGiveUp && !result.Status.IsAnswer() && result.Status != SolveStatus.TimeLimit)
            ? null
            : $"seed {Seed} {variant}: {(result.Status.IsAnswer() ? "WRONG " : "")}{result.Status.ToText()} {result.Objective}, "
                + $"expected {Exact.Status.ToText()} {Exact.Objective}. {result.Answer.Message}";
    }
}
