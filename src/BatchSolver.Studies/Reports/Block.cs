namespace BatchSolver.Studies.Reports;

/// <summary>A piece of a report. All text in it is plain: each format escapes it as it writes.</summary>
public abstract record Block;

/// <summary>Blocks under a heading.</summary>
public sealed record Section(string Title, IReadOnlyList<Block> Blocks) : Block;

/// <summary>Sections of which a page shows one at a time, and print shows all.</summary>
public sealed record Tabs(IReadOnlyList<Section> Sections) : Block;

public sealed record Paragraph(string Text) : Block;

/// <summary>A list of sentences; one that warns stands out.</summary>
public sealed record Notes(IReadOnlyList<string> Items, bool Warns = false) : Block;

/// <param name="Id">Letters, digits and hyphens, for anchors and labels.</param>
/// <param name="Title">What the table holds.</param>
/// <param name="Columns">The headings.</param>
/// <param name="Rows">For each row, one cell a column.</param>
public sealed record Table(string Id, string Title, IReadOnlyList<TableColumn> Columns, IReadOnlyList<IReadOnlyList<TableCell>> Rows) : Block
{
    /// <summary>How to read it.</summary>
    public string Caption { get; init; } = "";

    /// <summary>Whether a page shows only its title until asked.</summary>
    public bool Folded { get; init; }
}

public enum ColumnKind
{
    Number,
    Name,

    /// <summary>Text long enough to need wrapping.</summary>
    Prose,
}

public sealed record TableColumn(string Heading, ColumnKind Kind = ColumnKind.Number)
{
    public static implicit operator TableColumn(string heading) => new(heading);
}

/// <param name="Text">What it says.</param>
/// <param name="Strong">Whether it is the best of its kind, or otherwise worth the eye.</param>
/// <param name="Method">The place in the study of the method that it names, for that method's colour.</param>
public sealed record TableCell(string Text, bool Strong = false, int? Method = null)
{
    public static implicit operator TableCell(string text) => new(text);
}
