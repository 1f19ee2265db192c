using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// A thin QR factorisation of the working rows over the free variables, kept as Q and R⁻¹. A bound takes no room in it: it
/// only takes its variable out of the inner product.
/// </summary>
/// <remarks>
/// Each vector is a combination of working rows (the head, over all variables) followed by its coefficients (the tail, by
/// slot). The heads are orthonormal over the free variables. Any such basis serves, so an update is one reflection where a
/// triangular R would need a chain of rotations and a back substitution, and every loop is a long, independent one.
/// </remarks>
internal sealed class UpdatedQr
{
    // Gram–Schmidt loses as many digits as the vector loses length; below this share it is done a second time.
    private const double KeptLength = 0.3;

    private readonly Block _vectors, _free, _probe, _weights, _mirror, _squares;
    private readonly int _head, _stride;
    private double _lastScale;

    public UpdatedQr(int variables, int mostRows, Workspace workspace)
    {
        _head = Vectors.Padded(variables);
        _stride = _head + Vectors.Padded(mostRows + 1);
        _vectors = workspace.Take((mostRows + 1) * _stride);
        (_free, _probe) = (workspace.Take(_head), workspace.Take(_head));
        (_weights, _mirror) = (workspace.Take(mostRows + 1), workspace.Take(_stride));
        _squares = workspace.Take(_stride);
    }

    /// <summary>The number of working rows.</summary>
    public int Count { get; private set; }

    /// <summary>The length of a vector with its tail at its longest.</summary>
    public int Stride => _stride;

    /// <summary>1 for a free variable, 0 for one at a working bound.</summary>
    public Span<double> Free => _free.Span;

    /// <summary>Multiply-adds so far.</summary>
    public long Work { get; private set; }

    private int Length => _head + Vectors.Padded(Count);

    public void Clear()
    {
        Count = 0;
        _squares.Span.Clear();
    }

    /// <summary>Gives a row the next slot, and takes its part out of <paramref name="remainder"/>. False if it is dependent.</summary>
    public bool TryAddRow(ReadOnlySpan<double> normal, Span<double> remainder)
    {
        Span<double> vector = _vectors.Span.Slice(Count * _stride, _stride);
        normal[.._head].CopyTo(vector);
        vector[_head..].Clear();
        double before = SquaredNorm(vector);
        Project(vector, Count);
        if (!TryNormalize(vector, Count, before)) return false;

        vector[_head + Count++] = _lastScale;
        RemoveAlongLast(remainder);
        return true;
    }

    /// <summary>Frees a slot; the last slot moves into it.</summary>
    public void ReleaseRow(int slot, Span<double> remainder)
    {
        int place = _head + slot, lastPlace = _head + Count - 1;
        Isolate(place);
        Span<double> leaving = Vector(Count - 1);
        Vectors.AddScaled(remainder[..Length], -remainder[place] / leaving[place], leaving);
        CountLast(-1);

        Count--;
        Span<double> vectors = _vectors.Span;
        for (int i = 0, top = 0; i < Count; i++, top += _stride) (vectors[top + place], vectors[top + lastPlace]) = (vectors[top + lastPlace], 0);
        (remainder[place], remainder[lastPlace]) = (remainder[lastPlace], 0);
        (_squares[place], _squares[lastPlace]) = (_squares[lastPlace], 0);
    }

    /// <summary>Takes a variable out of the inner product. False if the working rows already hold it in place.</summary>
    public bool TryFix(int variable, Span<double> remainder)
    {
        _free[variable] = 0;
        if (!Isolate(variable)) return true;

        // A refusal leaves the last vector changed only by multiples of the others that are rounding noise.
        CountLast(-1);
        if (!TryNormalize(Vector(Count - 1), Count - 1, 1))
        {
            CountLast(1);
            _free[variable] = 1;
            return false;
        }

        RemoveAlongLast(remainder);
        return true;
    }

    public void Unfix(int variable, Span<double> remainder)
    {
        _free[variable] = 1;
        if (!Isolate(variable)) return;

        CountLast(-1);
        Span<double> last = Vector(Count - 1);
        Vectors.Scale(last, 1 / Math.Sqrt(SquaredNorm(last)));
        RemoveAlongLast(remainder);
    }

    /// <summary>Takes the working rows' part out of a vector, and returns the largest weight that this took.</summary>
    public double Project(Span<double> vector)
    {
        Project(vector, Count);
        return Vectors.MaxAbs(_weights.Span[..Count]);
    }

    /// <summary>vector −= the shortest combination whose products with the working rows are <paramref name="products"/>.</summary>
    public void SubtractSolution(Span<double> vector, ReadOnlySpan<double> products)
    {
        Span<double> weights = _weights.Span[..Count];
        Stacks.Dots(weights, _vectors.Span[_head..], _stride, products[..(Length - _head)]);
        Stacks.Subtract(vector[..Length], _vectors.Span, _stride, weights);
        Work += (long)Count * (Count + Length);
    }

    public double SquaredNorm(ReadOnlySpan<double> vector) => Vectors.WeightedSquares(vector[.._head], _free.Span);

    /// <summary>The sum of the vectors' squared entries at a place.</summary>
    public double SquaresAt(int place) => _squares[place];

    private Span<double> Vector(int index) => _vectors.Span.Slice(index * _stride, Length);

    private void Project(Span<double> vector, int count, bool headOnly = false)
    {
        Span<double> weights = _weights.Span[..count], probe = _probe.Span;
        Vectors.Multiply(probe, vector, _free.Span);
        Stacks.Dots(weights, _vectors.Span, _stride, probe);
        Stacks.Subtract(vector[..(headOnly ? _head : Length)], _vectors.Span, _stride, weights);
        Work += (long)count * (_head + (headOnly ? _head : Length));
    }

    private bool TryNormalize(Span<double> vector, int others, double squaredNormBefore)
    {
        double squaredNorm = SquaredNorm(vector);
        if (squaredNorm < KeptLength * KeptLength * squaredNormBefore)
        {
            // The second pass changes the head by rounding errors, which the tail's own rounding exceeds.
            Project(vector, others, headOnly: true);
            squaredNorm = SquaredNorm(vector);
        }

        if (!(squaredNorm > Tolerance.Dependent * Tolerance.Dependent)) return false;
        _lastScale = 1 / Math.Sqrt(squaredNorm);
        Vectors.Scale(vector[..Length], _lastScale);
        return true;
    }

    private void RemoveAlongLast(Span<double> remainder)
    {
        Span<double> last = Vector(Count - 1), probe = _probe.Span;
        Vectors.Multiply(probe, remainder, _free.Span);
        Vectors.AddScaled(remainder[..Length], -Vectors.Dot(probe, last), last);
        CountLast(1);
        Work += 6 * Length;
    }

    // Reflections leave the sums of squares as they are, so only changes to the last vector need counting.
    private void CountLast(int sign) => Vectors.AddSquares(_squares.Span[..Length], sign, Vector(Count - 1));

    /// <summary>Reflects the basis so that only its last vector has an entry at a place. False where none has.</summary>
    private bool Isolate(int place)
    {
        Span<double> weights = _weights.Span[..Count], vectors = _vectors.Span, mirror = _mirror.Span[..Length];
        double squares = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = vectors[(i * _stride) + place];
            squares += weights[i] * weights[i];
        }

        if (!double.IsNormal(squares)) return false;
        double norm = Math.CopySign(Math.Sqrt(squares), weights[^1]);
        weights[^1] += norm;
        mirror.Clear();
        Stacks.Subtract(mirror, vectors, _stride, weights);
        Stacks.AddOuter(vectors, _stride, weights, 1 / (norm * weights[^1]), mirror);
        for (int i = 0; i < weights.Length - 1; i++) vectors[(i * _stride) + place] = 0;
        Work += 2L * Count * Length;
        return true;
    }
}
