using BatchSolver.Lp;

namespace BatchSolver.Methods.Projection;

/// <summary>Recognises, from counts alone, a problem that has few true dimensions.</summary>
internal static class FormChoice
{
    // From this share of nonzeros on, a matrix is best treated as full.
    private const double DenseShare = 0.15;

    // Up to this dimension, a dense solve spends less on an entry than presolve does.
    private const int FewDimensions = 400;

    // A form must shrink the dimension by this factor.
    private const int SlackGain = 2, DualGain = 8;

    // Below this, either form saves less than it costs to set up.
    private const int FewestVariables = 24;

    private static readonly ProjectionSettings Usual = new(ReleaseRule.Selective, null, Engine.Auto, Scale: true)
    {
        Elastic = Use.Auto,
        Dualize = Use.Auto,
    };

    /// <summary>
    /// Whether the problem is dense in its true dimension, which is where projection is fast and presolve finds
    /// nothing.
    /// </summary>
    public static bool SuitsProjection(LinearProgram problem) =>
        IsDenseWithout(problem, For(problem, Usual, hasStart: false).Slacks);

    /// <summary>Whether the dense solve is so short that presolve would take longer.</summary>
    public static bool OutrunsPresolve(LinearProgram problem, ProjectionSettings settings, bool hasStart)
    {
        (FormKind kind, int slacks) = For(problem, settings, hasStart);
        int dimension = kind == FormKind.Dual ? problem.RowCount : problem.ColumnCount - slacks;
        return dimension <= FewDimensions && IsDenseWithout(problem, slacks);
    }

    /// <summary>Whether the problem is dense, and either small or tall.</summary>
    public static bool IsDenseAndNarrow(LinearProgram problem) =>
        IsDense(problem) && problem.ColumnCount <= Math.Max(FewDimensions, problem.RowCount / 2);

    public static bool IsDense(LinearProgram problem) =>
        IsDense(problem.RowCount, problem.ColumnCount, problem.NonzeroCount);

    /// <summary>The form, and how many slacks it does away with.</summary>
    public static (FormKind Kind, int Slacks) For(LinearProgram problem, ProjectionSettings settings, bool hasStart)
    {
        if (settings.Dualize == Use.On) return (FormKind.Dual, 0);

        int rows = problem.RowCount, columns = problem.ColumnCount;
        int slacks = settings.Elastic == Use.Off ? 0 : CountSlacks(problem), others = columns - slacks;
        bool isLarge = columns >= FewestVariables;
        bool slacksPay = isLarge && others * SlackGain <= columns
            && EngineChoice.PrefersDense(rows, others, problem.NonzeroCount - slacks);
        bool usesSlacks = slacks > 0 && (settings.Elastic == Use.On || slacksPay);

        // The dual has no use for a start, and whoever gives one wants it used.
        bool dualPays = isLarge && (long)rows * DualGain <= (usesSlacks ? others : columns) && rows > 0
            && EngineChoice.PrefersDense(columns, rows, problem.NonzeroCount);
        if (settings.Dualize == Use.Auto && dualPays && !hasStart) return (FormKind.Dual, 0);
        return usesSlacks ? (FormKind.Slacks, slacks) : (FormKind.AsGiven, 0);
    }

    private static bool IsDenseWithout(LinearProgram problem, int slacks) =>
        IsDense(problem.RowCount, problem.ColumnCount - slacks, problem.NonzeroCount - slacks)
        && problem.NonzeroCount >= 4 * (problem.RowCount + problem.ColumnCount - slacks);

    private static bool IsDense(int rows, int columns, int nonzeros) => nonzeros >= DenseShare * rows * columns;

    private static int CountSlacks(LinearProgram problem)
    {
        ReadOnlySpan<int> starts = problem.Matrix.Starts;
        int count = 0;
        for (int j = 1; j < starts.Length; j++) count += starts[j] - starts[j - 1] == 1 ? 1 : 0;
        return count;
    }
}
