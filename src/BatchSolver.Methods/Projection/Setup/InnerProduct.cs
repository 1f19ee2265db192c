using BatchSolver.Methods.Kernels;

namespace BatchSolver.Methods.Projection;

/// <summary>
/// The inner product uᵀMv in which A's columns are about orthonormal. Where columns are nearly collinear, the Euclidean
/// steepest direction zigzags across a narrow valley, and this one goes along it. M is AᵀA for a sample of the rows.
/// </summary>
internal sealed class InnerProduct
{
    private const int SamplesPerVariable = 8, FewestSamples = 64;

    private readonly Block _gram, _orthonormal, _coordinates;
    private readonly int _size, _stride;
    private readonly double _ridge;

    private InnerProduct(int size, double ridge, Workspace workspace)
    {
        _ridge = ridge;
        _size = size;
        _stride = Vectors.Whole(size);
        _gram = workspace.TakeZeros(size * _stride);
        _orthonormal = workspace.TakeZeros(size * _stride);
        _coordinates = workspace.Take(_stride);
    }

    /// <summary>How long, at most, a vector of length 1 is in the Euclidean sense, to within a small factor.</summary>
    public double Stretch { get; private set; }

    /// <summary>
    /// For a matrix with unit rows and fairly even columns. The ridge is added to M's diagonal, whose mean is 1.
    /// </summary>
    public static InnerProduct Of(PanelMatrix matrix, int rows, int columns, double ridge, Workspace workspace)
    {
        var inner = new InnerProduct(columns, ridge, workspace);
        inner.Sample(matrix, rows, workspace);
        inner.Orthonormalize(workspace);
        return inner;
    }

    /// <summary>One variable's entries in an orthonormal basis.</summary>
    public ReadOnlySpan<double> OrthonormalRow(int variable) => _orthonormal.Span.Slice(variable * _stride, _stride);

    /// <summary>product = M·vector.</summary>
    public void Apply(Span<double> product, ReadOnlySpan<double> vector) =>
        Stacks.Combine(product[.._stride], _gram.Span, _stride, vector[.._size]);

    /// <summary>solution = M⁻¹·vector.</summary>
    public void Solve(Span<double> solution, ReadOnlySpan<double> vector)
    {
        Span<double> coordinates = _coordinates.Span;
        Stacks.Combine(coordinates, _orthonormal.Span, _stride, vector[.._size]);
        Stacks.Dots(solution[.._size], _orthonormal.Span, _stride, coordinates);
    }

    private void Sample(PanelMatrix matrix, int rows, Workspace workspace)
    {
        int samples = Math.Min(rows, Math.Max(FewestSamples, SamplesPerVariable * _size));
        Span<double> sample = workspace.TakeZeros(samples * _stride).Span, column = workspace.Take(samples).Span;
        for (int s = 0; s < samples; s++)
        {
            // One row from each stretch of them, at a place that no period in the data can follow.
            double place = (s + GoldenSequence.At(s)) * rows / samples;
            matrix.CopyRow((int)place, sample.Slice(s * _stride, _stride));
        }

        Span<double> gram = _gram.Span;
        double weight = (double)_size / samples;
        for (int j = 0; j < _size; j++)
        {
            for (int s = 0; s < samples; s++) column[s] = sample[(s * _stride) + j] * weight;
            Stacks.Combine(gram.Slice(j * _stride, Vectors.Whole(j + 1)), sample, _stride, column);
            for (int other = 0; other < j; other++) gram[(other * _stride) + j] = gram[(j * _stride) + other];

            // A sparse column that the sample has missed is given a typical length.
            ref double diagonal = ref gram[(j * _stride) + j];
            diagonal = (diagonal > 0 ? diagonal : 1) + _ridge;
        }
    }

    /// <summary>Gram–Schmidt on the unit vectors, which gives the inverse of M's Cholesky factor.</summary>
    private void Orthonormalize(Workspace workspace)
    {
        Span<double> basis = workspace.TakeZeros(_size * _stride).Span;
        Span<double> products = workspace.Take(_size).Span, result = _orthonormal.Span;
        double longest = 0;
        for (int j = 0; j < _size; j++)
        {
            int length = Vectors.Whole(j + 1);
            Span<double> vector = basis.Slice(j * _stride, length), earlier = products[..j];
            ReadOnlySpan<double> row = _gram.Span.Slice(j * _stride, length);
            Stacks.Dots(earlier, basis, _stride, row);
            vector[j] = 1;
            Stacks.Subtract(vector, basis, _stride, earlier);
            Vectors.Scale(vector, 1 / Math.Sqrt(Math.Max(row[j] - Vectors.Dot(earlier, earlier), _ridge)));
            longest = Math.Max(longest, Vectors.Dot(vector, vector));
            for (int variable = 0; variable <= j; variable++) result[(variable * _stride) + j] = vector[variable];
        }

        Stretch = Math.Max(Math.Sqrt(longest), 1);
    }
}
