namespace BatchSolver.Methods.Simplex;

/// <summary>Where the gradient steps stand. Its vectors hold the columns' values, and then the rows' duals.</summary>
internal sealed class GradientState(int variables)
{
    /// <summary>Where the next step sets out. It may lie outside the bounds.</summary>
    public double[] Point { get; } = new double[variables];

    /// <summary>The point of the last restart.</summary>
    public double[] Anchor { get; } = new double[variables];

    /// <summary>Where the last step ended, within the bounds: the estimate.</summary>
    public double[] Projected { get; } = new double[variables];

    /// <summary>The duals' steps are longer by this factor, and the values' shorter.</summary>
    public double Balance { get; set; } = double.NaN;

    public int Steps { get; set; }

    /// <summary>The steps since the last restart.</summary>
    public int Run { get; set; }

    /// <summary>The length of the first step since the last restart.</summary>
    public double FirstLength { get; set; }

    /// <summary>The length of the last step that was measured.</summary>
    public double LastLength { get; set; }
}
