using BatchSolver.Lp;

namespace BatchSolver.Web.Runs;

internal readonly record struct Point(double X, double Y);

/// <summary>A rectangle of the plane.</summary>
internal readonly record struct Window(double Left, double Right, double Bottom, double Top)
{
    public double Width => Right - Left;

    public double Height => Top - Bottom;

    public List<Point> Corners => [new(Left, Bottom), new(Right, Bottom), new(Right, Top), new(Left, Top)];

    /// <summary>The smallest around the points; where they have no width or no height, it gets some.</summary>
    public static Window Around(IReadOnlyList<Point> points)
    {
        var tight = new Window(
            points.Min(point => point.X), points.Max(point => point.X), points.Min(point => point.Y), points.Max(point => point.Y));
        double noise = 1e-9 * points.Max(point => Math.Abs(point.X) + Math.Abs(point.Y)), extent = Math.Max(tight.Width, tight.Height);
        double spare = extent > noise ? extent / 2 : Math.Max(1, noise * 1e8);
        (double across, double up) = (tight.Width > noise ? 0 : spare, tight.Height > noise ? 0 : spare);
        return new Window(tight.Left - across, tight.Right + across, tight.Bottom - up, tight.Top + up);
    }

    /// <summary>Larger on every side by this share of its size.</summary>
    public Window Grown(double share) =>
        new(Left - (share * Width), Right + (share * Width), Bottom - (share * Height), Top + (share * Height));

    public bool Contains(Point point) => point.X > Left && point.X < Right && point.Y > Bottom && point.Y < Top;
}

/// <summary>The constraints of a problem in two variables, for drawing.</summary>
internal sealed class FeasibleRegion
{
    // Clipping costs the rows times the vertices.
    private const int MostRows = 10_000;

    // Keeps the segment that an equality leaves from being rounded away.
    private const double Slack = 1e-10;

    // Vertices further out than this many times the paths' extent would shrink the paths to a dot.
    private const double Reach = 12;

    private readonly List<HalfPlane> _sides = [];

    private FeasibleRegion(LinearProgram problem)
    {
        var rows = new double[problem.RowCount, 2];
        for (int column = 0; column < 2; column++)
        {
            for (int k = 0; k < problem.Matrix.Rows(column).Length; k++)
                rows[problem.Matrix.Rows(column)[k], column] = problem.Matrix.Values(column)[k];
            Add(1 - column, column, problem.ColumnLower[column], problem.ColumnUpper[column]);
        }

        for (int row = 0; row < problem.RowCount; row++) Add(rows[row, 0], rows[row, 1], problem.RowLower[row], problem.RowUpper[row]);
    }

    public int SideCount => _sides.Count;

    /// <summary>Null unless the problem has two variables and few enough rows.</summary>
    public static FeasibleRegion? Of(LinearProgram? problem) =>
        problem is { ColumnCount: 2, RowCount: <= MostRows } ? new FeasibleRegion(problem) : null;

    /// <summary>The vertices, counterclockwise, of the part inside the window; none if it is empty.</summary>
    public List<Point> Within(Window window) => _sides.Aggregate(window.Corners, Clip);

    /// <summary>A window on the visited points and the vertices near them.</summary>
    public Window View(IReadOnlyList<Point> visited)
    {
        // With nothing to go by, the points of the sides that are nearest the origin give the scale.
        IReadOnlyList<Point> anchors = visited.Distinct().Count() > 1 && Within(Window.Around(visited).Grown(Reach)).Count > 0
            ? visited
            : [.. visited, .. _sides.Where(side => side.HasLine).Select(side => side.Foot).DefaultIfEmpty()];
        Window near = Window.Around(anchors), wide = near.Grown(Reach);
        double side = Math.Max(wide.Width, wide.Height);
        var square = new Window(near.Left - side, near.Right + side, near.Bottom - side, near.Top + side);
        List<Point> outline = Within(square);
        Point[] vertices = [.. outline.Where(square.Grown(-0.01).Contains)];

        // A region that leaves the window needs room to show that it does.
        return Window.Around([.. outline.Count == 0 ? anchors : visited, .. vertices, .. vertices.Length + visited.Count == 0 ? anchors : []])
            .Grown(vertices.Length < outline.Count || outline.Count == 0 ? 0.4 : 0.08);
    }

    /// <summary>Where each side's line crosses the window.</summary>
    public IEnumerable<(Point From, Point To)> Lines(Window window)
    {
        double length = window.Corners.Max(corner => double.Hypot(corner.X, corner.Y));
        return _sides.Where(side => side.HasLine).Select(side =>
        {
            (Point foot, double step) = (side.Foot, length / double.Hypot(side.A, side.B));
            return (new Point(foot.X + (step * side.B), foot.Y - (step * side.A)),
                new Point(foot.X - (step * side.B), foot.Y + (step * side.A)));
        });
    }

    private static List<Point> Clip(List<Point> polygon, HalfPlane side)
    {
        if (polygon.TrueForAll(point => side.Excess(point) <= 0)) return polygon;
        var kept = new List<Point>(polygon.Count + 1);
        for (int k = 0; k < polygon.Count; k++)
        {
            (Point from, Point to) = (polygon[k], polygon[(k + 1) % polygon.Count]);
            (double before, double after) = (side.Excess(from), side.Excess(to));
            if (before <= 0) kept.Add(from);
            if (before <= 0 == after <= 0) continue;
            double share = before / (before - after);
            kept.Add(new Point(from.X + (share * (to.X - from.X)), from.Y + (share * (to.Y - from.Y))));
        }

        return kept;
    }

    private void Add(double a, double b, double lower, double upper)
    {
        if (double.IsFinite(upper)) _sides.Add(new HalfPlane(a, b, upper));
        if (double.IsFinite(lower)) _sides.Add(new HalfPlane(-a, -b, -lower));
    }

    /// <summary>A·x + B·y ≤ Limit.</summary>
    private readonly record struct HalfPlane(double A, double B, double Limit)
    {
        public bool HasLine => A != 0 || B != 0;

        public Point Foot => new(A * Limit / ((A * A) + (B * B)), B * Limit / ((A * A) + (B * B)));

        public double Excess(Point point) =>
            (A * point.X) + (B * point.Y) - Limit - (Slack * (Math.Abs(Limit) + Math.Abs(A) + Math.Abs(B)));
    }
}
