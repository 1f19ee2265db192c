using System.Globalization;

namespace BatchSolver.Lp;

/// <summary>A row or a variable. The checks treat both alike: a value between two bounds, with a multiplier.</summary>
internal readonly record struct Place(bool IsRow, int Index)
{
    public static Place Row(int row) => new(true, row);

    public static Place Column(int column) => new(false, column);
}

/// <summary>The largest residual seen so far, and where.</summary>
internal struct Worst
{
    private Place _place;

    public double Size { get; private set; }

    public void Note(double residual, Place place)
    {
        if (residual <= Size) return;

        // An overflow must fail the check, and must still be a number that JSON and SQL can hold.
        Size = double.IsFinite(residual) ? residual : double.MaxValue;
        _place = place;
    }

    public readonly string Describe(LinearProgram problem, string fault)
    {
        string subject = _place.IsRow ? $"row '{problem.RowName(_place.Index)}'" : $"variable '{problem.ColumnName(_place.Index)}'";
        return string.Create(CultureInfo.InvariantCulture, $"{subject} {fault} {Size:0.0e+0} (relative)");
    }
}
