namespace BatchSolver.Studies.Definition.Syntax;

/// <summary>A value of a YAML or JSON document, with the line on which it begins.</summary>
internal abstract record Node(int Line)
{
    /// <summary>A list's items; otherwise the value itself, as a scalar may stand for a list of one.</summary>
    public IReadOnlyList<Node> AsList() => this switch
    {
        ListNode list => list.Items,
        ScalarNode { Text: null } => [],
        _ => [this],
    };
}

/// <summary>Text, a number or a truth value as it was written; null where there is no value.</summary>
internal sealed record ScalarNode(int Line, string? Text) : Node(Line);

internal sealed record ListNode(int Line, IReadOnlyList<Node> Items) : Node(Line);

internal sealed record MapNode(int Line, IReadOnlyList<MapEntry> Entries) : Node(Line);

/// <summary>A key and its value. One that a YAML merge brought in gives way to any other with that key.</summary>
internal sealed record MapEntry(int Line, string Key, Node Value, bool IsMerged = false);
