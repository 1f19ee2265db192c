namespace BatchSolver.Studies.Definition;

/// <summary>
/// The order of the methods in one round: a row of a Williams design. Over twice as many rounds as there are methods, each takes every
/// turn, and follows every other method, equally often, so that none is favoured by what the one before left in the caches.
/// </summary>
internal readonly struct TurnOrder(int methods, long round)
{
    private int First => (int)(round % methods);

    // With an odd number of methods, the offsets 0, 1, −1, 2, −2, … make only half of the pairs, and their mirror image the rest.
    private int Sign => methods % 2 == 1 && round / methods % 2 == 1 ? -1 : 1;

    public int MethodAt(int turn) => Wrap(First + (Sign * (turn % 2 == 1 ? (turn + 1) / 2 : -turn / 2)));

    public int TurnOf(int method)
    {
        int offset = Wrap(Sign * (method - First));
        return offset == 0 ? 0 : offset <= methods / 2 ? (2 * offset) - 1 : 2 * (methods - offset);
    }

    private int Wrap(int method) => (method + methods) % methods;
}
