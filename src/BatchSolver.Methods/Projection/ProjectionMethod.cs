using BatchSolver.Lp;
using BatchSolver.Methods.Recovery;

namespace BatchSolver.Methods.Projection;

/// <summary>The three gradient projection methods and their options.</summary>
internal sealed class ProjectionMethod : BuiltInMethod
{
    private const string ReleaseKey = "release", ElasticKey = "elastic", DualizeKey = "dualize", CrashKey = "crash";
    private const string ReleaseDescription =
        "Which constraints to release: those of the true cone projection (exact), only those that steepen the direction much "
        + "(selective), or every negative multiplier, as the paper prints it (all).";

    private const string ElasticDescription =
        "Turn costed slacks and violated rows into penalties, which a step can cross.";
    private const string DualizeDescription = "Solve the dual, which has one variable for each row.";
    private const string CrashDescription =
        "Start a tall dense problem near its centre, and a sparse one from gradient steps' estimate of the optimum: "
        + "at once (on), or if the solve proves long (auto).";

    private static readonly MethodOption ExactRelease = new(ReleaseKey, ["exact", "selective", "all"], ReleaseDescription);
    private static readonly MethodOption SelectiveRelease = new(ReleaseKey, ["selective", "exact", "all"], ReleaseDescription);
    private static readonly MethodOption[] PaperForms =
    [
        new(ElasticKey, ["off", "auto", "on"], ElasticDescription),
        new(DualizeKey, ["off", "auto", "on"], DualizeDescription),
        new(CrashKey, ["off", "auto", "on"], CrashDescription),
    ];

    private static readonly MethodOption[] BestForms =
    [
        new(ElasticKey, ["auto", "on", "off"], ElasticDescription),
        new(DualizeKey, ["auto", "on", "off"], DualizeDescription),
        new(CrashKey, ["auto", "on", "off"], CrashDescription),
    ];

    private static readonly MethodOption ThresholdOption = MethodOption.Number(
        "threshold", 0.25, 0, 1e6, "The share by which release=selective asks a release to raise the direction's squared length.");

    private static readonly MethodOption HistoryOption =
        MethodOption.WholeNumber("history", 64, 2, 4096, "How many earlier points the plane step chooses from.");

    private static readonly MethodOption AnchorOption =
        new("anchor", ["derived", "printed"], "Choose the plane step's earlier point by the derived formula, or by the printed one.");

    private static readonly MethodOption GuardOption =
        new("guard", ["on", "off"], "Take a plane step only where its gain pays for the constraints that it releases.");

    private static readonly MethodOption EngineOption =
        new("engine", ["auto", "dense", "edges", "sparse", "reference"], "The linear algebra behind the projection.");

    private readonly bool _releasesEarly, _takesPlaneSteps;

    // Reading the options anew would cost a tenth of a small solve, and a thread mostly repeats one variant.
    private Tuple<MethodVariant, ProjectionSettings>? _lastRead;

    private ProjectionMethod(string name, string description, MethodOption[] rules, MethodOption[] extensions)
    {
        Name = name;
        Description = description;
        Options = [.. rules, EngineOption, ScaleOption, PresolveOption, .. extensions, RecoverOption];
        _releasesEarly = rules.Any(option => option.Key == ReleaseKey);
        _takesPlaneSteps = rules.Contains(GuardOption);
    }

    public static ProjectionMethod Rosen { get; } =
        new("rosen", "Rosen's gradient projection: releases a constraint only where the projection vanishes.", [], PaperForms);

    public static ProjectionMethod Modified { get; } =
        new("modified", "Gradient projection along the steepest feasible direction.", [ExactRelease], [ThresholdOption, .. PaperForms]);

    public static ProjectionMethod Accelerated { get; } = new(
        "accelerated",
        "The modified method with selective release, the plane step and elastic constraints.",
        [SelectiveRelease, AnchorOption, GuardOption],
        [ThresholdOption, HistoryOption, .. BestForms]);

    public override string Name { get; }

    public override string Description { get; }

    public override IReadOnlyList<MethodOption> Options { get; }

    public override MethodRun Begin(
        LinearProgram problem, ReadOnlySpan<double> start, Tactics tactics, SolveContext context) =>
        new ProjectionRun(problem, start, Settings(context.Method).Under(tactics), context);

    // A series keeps the working set of the problem as given. On a dense problem, presolve takes longer than the solve.
    protected override bool Presolves(LinearProgram problem, SolveContext context)
    {
        ProjectionSettings settings = Settings(context.Method);
        bool isDense = settings.Elastic != Use.Off
            && FormChoice.OutrunsPresolve(problem, settings, !context.Start.IsEmpty);
        return !isDense && context.Kept is null && base.Presolves(problem, context);
    }

    protected override Answer? SolveWarm(LinearProgram problem, KeptState kept, SolveContext context)
    {
        if (kept.Value is not WarmStart warm) return null;
        Form form = Form.Of(problem, warm.Kind);
        if (!warm.Fits(form)) return null;

        using var run = new ProjectionRun(problem, form, warm, Settings(context.Method), context);
        return run.Solve();
    }

    private ProjectionSettings Settings(MethodVariant variant)
    {
        if (_lastRead is { } last && last.Item1 == variant) return last.Item2;
        ProjectionSettings settings = Read(variant);
        _lastRead = Tuple.Create(variant, settings);
        return settings;
    }

    private ProjectionSettings Read(MethodVariant variant)
    {
        ReleaseRule release = _releasesEarly
            ? Enum.Parse<ReleaseRule>(variant.Option(ReleaseKey), ignoreCase: true)
            : ReleaseRule.Rosen;
        PlaneSettings? plane = !_takesPlaneSteps ? null : new PlaneSettings(
            variant.Option(AnchorOption.Key) == "printed", variant.Option(GuardOption.Key) == "on", (int)variant.Number(HistoryOption.Key));
        Engine engine = Enum.Parse<Engine>(variant.Option(EngineOption.Key), ignoreCase: true);
        return new ProjectionSettings(release, plane, engine, variant.Option(ScaleOption.Key) == "on")
        {
            Threshold = _releasesEarly ? variant.Number(ThresholdOption.Key) : 0,
            Elastic = UseOf(ElasticKey),
            Dualize = UseOf(DualizeKey),
            Crash = UseOf(CrashKey),
        };

        // The paper's own release rules stay the paper's unless the extensions are asked for.
        Use UseOf(string key)
        {
            Use use = Enum.Parse<Use>(variant.Option(key), ignoreCase: true);
            return use == Use.Auto && _takesPlaneSteps && release != ReleaseRule.Selective ? Use.Off : use;
        }
    }
}
