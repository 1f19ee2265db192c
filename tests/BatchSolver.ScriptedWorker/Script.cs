using System.Diagnostics;
using System.Text.Json;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Peers;

namespace BatchSolver.Testing;

/// <summary>
/// A method that does what its problem's name begins with, and otherwise just solves. It talks to the test through files in a
/// folder, so that it works across processes.
/// </summary>
/// <remarks>
/// <c>hold</c> waits to be released, <c>slow</c> takes five seconds, <c>throw</c> fails until released, <c>peer</c> fails as a peer's
/// process does on its first attempt, and <c>crash</c> kills the worker.
/// </remarks>
public sealed class Script(string folder) : IMethod
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    public string Name => "scripted";

    public string Description => "Hangs, throws or crashes on cue.";

    public MethodCatalog Catalog => AllMethods.Catalog.With(this);

    /// <summary>A study's entry for a small problem of this name, whose optimum is 6.</summary>
    public static string Problem(string name) => JsonSerializer.Serialize(new
    {
        name,
        format = "mps",
        text = $"NAME cue-{name}\nROWS\n N cost\n G need\nCOLUMNS\n x cost 2 need 1\n y cost 3 need 1\nRHS\n rhs need 3\nENDATA\n",
    });

    public static string Study(IEnumerable<string> problems, int priority = 0) =>
        $$"""{ "name": "scripted", "priority": {{priority}}, "methods": ["scripted"], "problems": [{{string.Join(", ", problems)}}] }""";

    /// <summary>The processes that have begun to solve the problem, in order, once for each attempt.</summary>
    public int[] Starts(string name) =>
        [.. Directory.GetFiles(folder, $"{name}.started.*").Order()
            .Select(file => int.Parse(Path.GetExtension(file)[1..], provider: null))];

    /// <summary>Whether a solve of the problem has been told to stop.</summary>
    public bool WasStopped(string name) => File.Exists(Path.Combine(folder, $"{name}.stopped"));

    public void Release(string name) => Touch($"{name}.released");

    public Answer Solve(LinearProgram problem, SolveContext context)
    {
        if (problem.Name.Split('-', 2) is ["cue", string name] && Follow(name, context) is { } stopped) return stopped;
        IMethod method = MethodCatalog.BuiltIn.Parse(Solver.DefaultMethod).Method;
        return method.Solve(problem, context);
    }

    /// <summary>Those of the method that does the solving.</summary>
    public IReadOnlyList<MethodOption> Options => MethodCatalog.BuiltIn.Parse(Solver.DefaultMethod).Method.Options;

    private Answer? Follow(string name, SolveContext context)
    {
        Touch($"{name}.started.{DateTime.UtcNow.Ticks}.{Environment.ProcessId}");
        bool IsReleased() => File.Exists(Path.Combine(folder, $"{name}.released"));
        long began = Stopwatch.GetTimestamp();

        string cue = name.Split('-')[0];
        if (cue == "crash") Process.GetCurrentProcess().Kill();
        if (cue == "throw" && !IsReleased()) throw new InvalidOperationException("on cue, with a \0 that PostgreSQL would refuse");
        if (cue == "peer" && Starts(name).Length == 1) throw new PeerCrashedException("its process died on cue");
        while ((cue == "hold" && !IsReleased()) || (cue == "slow" && Stopwatch.GetElapsedTime(began).TotalSeconds < 5))
        {
            if (!context.Cancellation.WaitHandle.WaitOne(Poll)) continue;
            Touch($"{name}.stopped");
            return new Answer(SolveStatus.Cancelled);
        }

        return null;
    }

    private void Touch(string file) => File.WriteAllText(Path.Combine(folder, file), "");
}
