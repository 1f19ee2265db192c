using System.Numerics;
using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>An <see cref="EdgeTable"/> as it was, for another solve to take up.</summary>
internal sealed record SavedEdges(double[] Rows, double[] Weights, int[] Order, int[] SlotOfBound, int Count, int Free);

/// <summary>
/// n vectors in n <i>slots</i>. The first are the members' <i>edges</i>: the shortest moves that change one member by 1
/// and no other. The rest are an orthonormal basis of the face. A vector's products with them are its multipliers and
/// its projection, so an update is one pass to read and one to write, and near a vertex it costs half of what a QR
/// factorisation's does.
/// </summary>
/// <remarks>
/// The vectors are the table's columns. Row 0 holds their products with the gradient, and each free variable has a row
/// after it. A variable at a working bound needs none: it has a 1 in its own edge and 0 elsewhere.
/// </remarks>
internal sealed class EdgeTable
{
    // The kernels take this many rows at a time. Unused rows are kept zero.
    private const int RowsTogether = 4;

    private readonly int _variables, _stride;
    private readonly InnerProduct? _inner;
    private readonly Block _table, _weights, _products, _masked, _along, _mirror, _spread;

    // The variables, the free ones first; each one's place in that order; and the slot of each fixed one.
    private readonly int[] _order, _place, _slotOfBound;
    private int _free;

    /// <param name="variables">n.</param>
    /// <param name="inner">What "shortest" and "orthonormal" mean, where that is not the Euclidean sense.</param>
    /// <param name="workspace">The memory.</param>
    public EdgeTable(int variables, InnerProduct? inner, Workspace workspace)
    {
        _variables = variables;
        _stride = Vectors.Whole(variables);
        _inner = inner;
        _table = workspace.Take((variables + RowsTogether) * _stride);
        _weights = workspace.Take(_stride);
        _products = workspace.Take(_stride);
        _masked = workspace.Take(_stride);
        _spread = workspace.Take(_stride);
        _along = workspace.Take(variables + RowsTogether);
        _mirror = workspace.Take(variables + RowsTogether);
        _order = new int[variables];
        _place = new int[variables];
        _slotOfBound = new int[variables];
    }

    /// <summary>The number of members.</summary>
    public int Count { get; private set; }

    /// <summary>The members' multipliers, and then the projected gradient in the face's basis.</summary>
    public Span<double> Coordinates => _table.Span[.._stride];

    /// <summary>The edges' squared lengths.</summary>
    public ReadOnlySpan<double> Weights => _weights.Span;

    /// <summary>Multiply-adds so far.</summary>
    public long Work { get; private set; }

    private int Rows => (_free + RowsTogether) & -RowsTogether;

    private int FaceStart => Count & -Vector<double>.Count;

    public double SquaredNorm()
    {
        ReadOnlySpan<double> face = Coordinates[Count.._variables];
        return Vectors.Dot(face, face);
    }

    /// <summary>Empties W. <see cref="TryFix"/> is then cheap until a row is added.</summary>
    public void Clear()
    {
        Span<double> table = _table.Span;
        table.Clear();
        _weights.Span.Fill(1);
        (Count, _free) = (0, _variables);
        for (int j = 0; j < _variables; j++)
        {
            _order[j] = _place[j] = j;
            if (_inner is null) table[((j + 1) * _stride) + j] = 1;
            else _inner.OrthonormalRow(j).CopyTo(Row(j));
        }
    }

    /// <summary>
    /// Makes W these variables' bounds, in the first slots. Only for the Euclidean inner product, where that takes no
    /// arithmetic.
    /// </summary>
    public void StartAt(ReadOnlySpan<int> bounds)
    {
        Span<double> table = _table.Span;
        table.Clear();
        _weights.Span.Fill(1);
        (Count, _free) = (bounds.Length, _variables - bounds.Length);
        _place.AsSpan().Fill(-1);
        for (int slot = 0; slot < bounds.Length; slot++)
        {
            (_order[_free + slot], _place[bounds[slot]], _slotOfBound[bounds[slot]]) =
                (bounds[slot], _free + slot, slot);
        }

        for (int j = 0, place = 0; j < _variables; j++)
        {
            if (_place[j] >= 0) continue;
            (_order[place], _place[j]) = (j, place);
            table[((place + 1) * _stride) + Count + place] = 1;
            place++;
        }
    }

    /// <summary>Adds a vector to the gradient.</summary>
    public void Tilt(ReadOnlySpan<double> change) => Vectors.AddScaled(Coordinates, 1, ProductsWith(change));

    /// <summary>Gives a row the next slot. False if it depends on W.</summary>
    public bool TryAddRow(ReadOnlySpan<double> normal) => TryAdd(ProductsWith(normal));

    /// <summary>
    /// Gives a variable's bound the next slot. False if the members already hold the variable in place.
    /// </summary>
    public bool TryFix(int variable)
    {
        int place = _place[variable];
        Row(place).CopyTo(_products.Span);
        if (!TryAdd(_products.Span)) return false;

        _slotOfBound[variable] = Count - 1;
        Row(--_free).CopyTo(Row(place));
        Row(_free).Clear();
        Swap(place, _free);
        return true;
    }

    /// <summary>Gives a fixed variable its row back. Its bound's slot must be released next.</summary>
    public void Unfix(int variable)
    {
        Swap(_place[variable], _free);
        Row(_free++)[_slotOfBound[variable]] = 1;
    }

    /// <summary>Makes a member's edge part of the face. The last member moves into its slot.</summary>
    /// <param name="slot">The leaving member's.</param>
    /// <param name="lastBound">The last member's variable, or −1 if it is a row.</param>
    public void Release(int slot, int lastBound)
    {
        Span<double> table = _table.Span, edge = _along.Span[..Rows];
        for (int row = 0, k = slot; row < edge.Length; row++, k += _stride) edge[row] = table[k];

        int last = Count - 1, length = Vectors.Whole(Count);
        Span<double> products = ProductsWithEdge(edge, length);
        double squares = products[slot], inverse = 1 / Math.Sqrt(squares);
        Vectors.CopyBetween(products, products, 0, Count);
        Stacks.AddOuter(table, _stride, edge, -1 / squares, products);
        Vectors.AddSquares(_weights.Span[..length], -1 / squares, products);
        for (int row = 0, top = 0; row <= _free; row++, top += _stride)
        {
            table[top + slot] = table[top + last];
            table[top + last] = edge[row] * inverse;
        }

        _weights[slot] = _weights[last];
        if (lastBound >= 0) _slotOfBound[lastBound] = slot;
        Count = last;
        Work += (long)_free * length;
    }

    /// <summary>Writes r.</summary>
    public void Direction(Span<double> r)
    {
        Span<double> face = _masked.Span[FaceStart..];
        Vectors.CopyBetween(face, Coordinates[FaceStart..], Count - FaceStart, face.Length);
        Combine(r, FaceStart, face);
    }

    /// <summary>Writes the free variables' part of the combination of all n vectors with these weights.</summary>
    public void Combine(Span<double> target, ReadOnlySpan<double> weights) => Combine(target, 0, weights[.._stride]);

    public SavedEdges Save() =>
        new(_table.Span[..((_free + 1) * _stride)].ToArray(), _weights.Span.ToArray(), [.. _order], [.. _slotOfBound], Count, _free);

    public void Load(SavedEdges saved)
    {
        saved.Rows.CopyTo(_table.Span);
        _table.Span[saved.Rows.Length..].Clear();
        saved.Weights.CopyTo(_weights.Span);
        saved.Order.CopyTo(_order, 0);
        saved.SlotOfBound.CopyTo(_slotOfBound, 0);
        for (int place = 0; place < _order.Length; place++) _place[_order[place]] = place;
        (Count, _free) = (saved.Count, saved.Free);
    }

    private Span<double> Row(int place) => _table.Span.Slice((place + 1) * _stride, _stride);

    private void Swap(int place, int other)
    {
        (_order[place], _order[other]) = (_order[other], _order[place]);
        _place[_order[place]] = place;
        _place[_order[other]] = other;
    }

    private void Combine(Span<double> target, int firstSlot, ReadOnlySpan<double> weights)
    {
        Span<double> sums = _along.Span[..Rows];
        Stacks.Dots(sums, _table.Span[firstSlot..], _stride, weights);
        ReadOnlySpan<int> order = _order;
        for (int place = 0; place < _free; place++) target[order[place]] = sums[place + 1];
        for (int place = _free; place < order.Length; place++) target[order[place]] = 0;
        Work += (long)_free * weights.Length;
    }

    private Span<double> ProductsWith(ReadOnlySpan<double> vector)
    {
        Span<double> factors = _mirror.Span[..Rows], products = _products.Span;
        ReadOnlySpan<int> order = _order;
        factors[0] = factors[^1] = factors[^2] = factors[^3] = 0;
        for (int place = 0; place < _free; place++) factors[place + 1] = vector[order[place]];
        Stacks.Combine(products, _table.Span, _stride, factors);
        foreach (int variable in order[_free..]) products[_slotOfBound[variable]] += vector[variable];
        Work += (long)_free * _stride;
        return products;
    }

    private Span<double> ProductsWithEdge(Span<double> edge, int length)
    {
        if (_inner is not null)
        {
            Span<double> spread = _spread.Span;
            spread.Clear();
            for (int place = 0; place < _free; place++) spread[_order[place]] = edge[place + 1];
            _inner.Apply(_masked.Span, spread);
            Work += (long)_variables * _stride;
            return ProductsWith(_masked.Span)[..length];
        }

        Span<double> products = _products.Span[..length];
        double multiplier = edge[0];
        edge[0] = 0;
        Stacks.Combine(products, _table.Span, _stride, edge);
        edge[0] = multiplier;
        Work += (long)_free * length;
        return products;
    }

    /// <summary>Adds the normal that has these products with the n vectors.</summary>
    private bool TryAdd(Span<double> products)
    {
        int slot = Count, start = FaceStart;
        Span<double> face = _masked.Span, mirror = _spread.Span, members = products[..Vectors.Whole(slot + 1)];
        Vectors.CopyBetween(face[start..], products[start..], slot - start, _stride);
        double squares = Vectors.Dot(face[start..], face[start..]), length = Math.Sqrt(squares);
        if (!(length > Tolerance.Dependent)) return false;

        // The new edge is the normal's projection over its squared length. A reflection takes that direction out of the
        // face's basis. It would leave the direction in the new slot, which the two updates together turn into the edge.
        double first = products[slot], signed = first < 0 ? -length : length, toEdge = 1 / squares;
        Vectors.CopyBetween(members, members, 0, slot);
        Vectors.AddSquares(_weights.Span[..members.Length], toEdge, members);
        Vectors.ScaleWith(members, members, -toEdge, slot, toEdge + (1 / signed));
        double toMirror = -1 / (squares + (signed * first));
        Vectors.ScaleWith(mirror[start..], face[start..], toMirror, slot - start, -1 / signed);
        Stacks.Reflect(_table.Span, Rows, slot, signed, face, products, mirror);
        _weights[slot] = toEdge;
        Count++;
        Work += (long)_free * (_stride + _stride - start);
        return true;
    }
}
