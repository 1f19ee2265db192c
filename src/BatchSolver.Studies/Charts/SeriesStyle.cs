namespace BatchSolver.Studies.Charts;

/// <summary>A colour for light pages and one for dark, a dash and a marker.</summary>
public sealed record SeriesStyle(string Light, string Dark, string Dash, string Marker)
{
    // Okabe and Ito's colours, which stay apart under colour blindness, with wine for their yellow, which is faint on white.
    private static readonly (string Light, string Dark)[] Colours =
    [
        ("#0072b2", "#3d9bdc"), ("#d55e00", "#f07f2e"), ("#009e73", "#2cc596"), ("#cc79a7", "#e09ac2"),
        ("#333333", "#e6e6e6"), ("#e69f00", "#f0d042"), ("#56b4e9", "#a3dcff"), ("#882255", "#c9587f"),
    ];

    // Their lengths share no factor with the colours', so no two of the first 40 methods look alike.
    private static readonly string[] Dashes = ["solid", "8px,4px", "2px,3px", "10px,3px,2px,3px", "14px,5px"];
    private static readonly string[] Markers = ["circle", "square", "diamond", "triangle-up", "x", "triangle-down", "star"];

    // Paul Tol's muted colours, so that a part is never taken for a method.
    private static readonly (string Light, string Dark)[] PartColours =
        [("#332288", "#7f72d6"), ("#88ccee", "#88ccee"), ("#cc6677", "#cc6677"), ("#ddcc77", "#ddcc77"), ("#bbbbbb", "#777777")];

    /// <summary>For what is no method: a polygon, a reference line.</summary>
    public static SeriesStyle Neutral { get; } = new("#6b7280", "#9ca3af", "solid", "circle");

    internal static int ColourCount => Colours.Length;

    /// <summary>The style of the method at this place in its study, the same in every chart and table.</summary>
    public static SeriesStyle OfMethod(int place)
    {
        (string light, string dark) = Colours[place % Colours.Length];
        return new SeriesStyle(light, dark, Dashes[place % Dashes.Length], Markers[place % Markers.Length]);
    }

    /// <summary>The style of a part of an iteration, in the order of <see cref="Methods.IterationPart"/>; 4 is the rest.</summary>
    public static SeriesStyle OfPart(int part) => new(PartColours[part].Light, PartColours[part].Dark, "solid", "square");
}
