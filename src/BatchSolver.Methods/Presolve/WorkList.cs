namespace BatchSolver.Methods.Presolve;

/// <summary>
/// The rows, or columns, that changed since they were last looked at. Long ones wait until no short one is left, so that a
/// chain of small reductions does not read a dense line again at every link.
/// </summary>
internal sealed class WorkList
{
    public const int LongLine = 128;

    private readonly Lines _lines;
    private readonly bool[] _waiting;
    private readonly Queue<int> _short, _long = new();

    public WorkList(Lines lines)
    {
        _lines = lines;
        _waiting = new bool[lines.Count];
        _short = new Queue<int>(lines.Count);
        for (int line = 0; line < lines.Count; line++) Add(line);
    }

    public void Add(int line)
    {
        if (_waiting[line]) return;
        _waiting[line] = true;
        (_lines.Length(line) < LongLine ? _short : _long).Enqueue(line);
    }

    public bool TryTakeShort(out int line) => TryTake(_short, out line);

    public bool TryTakeLong(out int line) => TryTake(_long, out line);

    private bool TryTake(Queue<int> queue, out int line)
    {
        if (!queue.TryDequeue(out line)) return false;
        _waiting[line] = false;
        return true;
    }
}
