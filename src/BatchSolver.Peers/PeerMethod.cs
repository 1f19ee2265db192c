using BatchSolver.Lp;
using BatchSolver.Methods;

namespace BatchSolver.Peers;

/// <summary>An established solver as a method: on one thread, in a child process, and timed there.</summary>
internal sealed class PeerMethod(Peer peer, string name, string description, PeerProcessPool pool) : IMethod
{
    public string Name => name;

    public string Description => description;

    public IReadOnlyList<MethodOption> Options { get; } =
    [
        // Each peer's own default comes first. PDLP has no presolve of its own and borrows GLOP's only when asked.
        new("presolve", peer == Peer.Pdlp ? ["off", "on"] : ["on", "off"], "Let the solver reduce the problem first."),
        new("dualize", ["off", "on"], "Hand over the explicit dual and map the answer back."),
    ];

    public Answer Solve(LinearProgram problem, SolveContext context)
    {
        var conversation = new PeerConversation(problem, context, request => pool.Exchange(name, request, context.Cancellation), peer);
        Answer answer = conversation.Conclude();
        context.Outside = conversation.Cost;
        return answer;
    }
}
