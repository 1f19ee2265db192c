using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.Presolve;

/// <summary>The rows, or the columns, of a <see cref="LinkedMatrix"/>: doubly linked lists in one array.</summary>
internal sealed class Lines
{
    private readonly int[] _heads, _lengths;
    private Node[] _nodes;

    public Lines(int count, int capacity)
    {
        _heads = new int[count];
        _lengths = new int[count];
        _nodes = GC.AllocateUninitializedArray<Node>(capacity);
        Array.Fill(_heads, -1);
    }

    public int Count => _heads.Length;

    public long Visits { get; private set; }

    public ref Node this[int entry] => ref _nodes[entry];

    public int Length(int line) => _lengths[line];

    public int Head(int line) => _heads[line];

    public Term First(int line) => _nodes[_heads[line]].Term;

    /// <summary>A line's entries. The line must not change while they are read: take a <see cref="Copy"/> for that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Enumerator Of(int line)
    {
        Visits += _lengths[line];
        return new Enumerator(_nodes, _heads[line]);
    }

    public Term[] Copy(int line, int except = -1)
    {
        int length = _lengths[line] - (except < 0 ? 0 : 1), count = 0;
        Term[] terms = length == 0 ? [] : new Term[length];
        foreach (Term term in Of(line))
        {
            if (term.Index != except) terms[count++] = term;
        }

        return terms;
    }

    public int Find(int line, int index)
    {
        Visits += _lengths[line];
        int entry = _heads[line];
        while (entry >= 0 && _nodes[entry].Index != index) entry = _nodes[entry].Next;
        return entry;
    }

    public void Link(int entry, int line, int index, double value)
    {
        if (entry == _nodes.Length) Array.Resize(ref _nodes, entry + (entry / 2));
        int head = _heads[line];
        _nodes[entry] = new Node { Value = value, Index = index, Next = head, Previous = -1 };
        if (head >= 0) _nodes[head].Previous = entry;
        _heads[line] = entry;
        _lengths[line]++;
    }

    public void Unlink(int entry, int line)
    {
        ref Node node = ref _nodes[entry];
        if (node.Previous >= 0) _nodes[node.Previous].Next = node.Next;
        else _heads[line] = node.Next;
        if (node.Next >= 0) _nodes[node.Next].Previous = node.Previous;
        _lengths[line]--;
    }

    internal struct Node
    {
        public double Value;
        public int Index, Next, Previous;

        public readonly Term Term => new(Index, Value);
    }

    internal struct Enumerator(Node[] nodes, int next)
    {
        public Term Current { get; private set; }

        public readonly Enumerator GetEnumerator() => this;

        public bool MoveNext()
        {
            if (next < 0) return false;
            ref Node node = ref nodes[next];
            Current = node.Term;
            next = node.Next;
            return true;
        }
    }
}
