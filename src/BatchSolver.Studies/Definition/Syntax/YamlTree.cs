using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace BatchSolver.Studies.Definition.Syntax;

/// <summary>Reads YAML into nodes that know their lines, within the limits on nesting and aliases. Tags are ignored.</summary>
internal sealed class YamlTree
{
    private readonly Parser _parser;
    private readonly StudyLog _log;
    private readonly Dictionary<AnchorName, (Node Node, long Values)> _anchors = [];
    private long _values;
    private int _aliases;

    private YamlTree(string text, StudyLog log) => (_parser, _log) = (new Parser(new StringReader(text)), log);

    private int Line => (int)(_parser.Current?.Start.Line ?? 1);

    /// <exception cref="StudyFormatException">The syntax is wrong, or the document passes a limit.</exception>
    public static Node Parse(string text, StudyLog log)
    {
        var tree = new YamlTree(text, log);
        try
        {
            return tree.OnlyDocument();
        }
        catch (YamlException wrong)
        {
            throw Explain(text, (int)wrong.Start.Line, wrong.Message, log);
        }
        catch (Exception wrong) when (wrong is InvalidOperationException or ArgumentException or IndexOutOfRangeException or OverflowException)
        {
            // YamlDotNet's scanner fails in these ways on some malformed input, such as a bracket that is never closed.
            throw Explain(text, tree.Line, "a bracket, quote or escape here or just below is malformed", log);
        }
    }

    private static StudyFormatException Explain(string text, int line, string cause, StudyLog log)
    {
        // The parser names the end of the file for a bracket that is left open, and the start of the value before a tab.
        string[] lines = text.TrimEnd().Split('\n');
        line = Math.Clamp(line, 1, lines.Length);
        string[] near = [.. lines.Skip(line - 1).Take(cause.Contains(" tab", StringComparison.Ordinal) ? lines.Length : 2)];
        int tabbed = Array.FindIndex(near, row => row.AsSpan().TrimStart(' ') is ['\t', ..]);
        if (tabbed >= 0) return log.Fatal(line + tabbed, "this line is indented with a tab, which YAML forbids; use spaces");

        string advice = cause.Contains("escape", StringComparison.Ordinal) || cause.Contains("hexadecimal", StringComparison.Ordinal)
            ? "; write a path with / or put it in single quotes"
            : "; check the indentation, and put text that has ': ' or brackets in quotes";
        return log.Fatal(line, $"this is not valid YAML: {char.ToLowerInvariant(cause[0])}{cause[1..].TrimEnd('.')}{advice}");
    }

    private Node OnlyDocument()
    {
        Node? found = null;
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            Node root = Value(depth: 0);
            _parser.Consume<DocumentEnd>();
            if (root is ScalarNode { Text: null }) continue;
            found = found is null ? root : throw _log.Fatal(root.Line, "a second document begins here, but a file holds one study");
        }

        return found ?? new ScalarNode(0, null);
    }

    private Node Value(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out AnchorAlias? alias)) return Resolve(alias);
        NodeEvent start = _parser.Consume<NodeEvent>();
        int line = (int)start.Start.Line;
        long before = _values;
        if (depth > StudyLimits.Nesting) throw Document.TooDeep(_log, line);
        Count(1, line);
        Node node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new ScalarNode(line, null),
            Scalar scalar => new ScalarNode(line, scalar.Value),
            SequenceStart => List(line, depth + 1),
            _ => Map(line, depth + 1),
        };

        // Long text counts for more, or aliases could multiply the cost of reading it.
        if (node is ScalarNode { Text: { } text }) Count(text.Length / 64, line);
        if (!start.Anchor.IsEmpty) _anchors[start.Anchor] = (node, _values - before);
        return node;
    }

    private ListNode List(int line, int depth)
    {
        var items = new List<Node>();
        while (!_parser.TryConsume<SequenceEnd>(out _)) items.Add(Value(depth));
        return new ListNode(line, items);
    }

    private MapNode Map(int line, int depth)
    {
        var entries = new List<MapEntry>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            Node key = Value(depth), value = Value(depth);
            if (key is not ScalarNode { Text: { } name }) throw _log.Fatal(key.Line, "a key must be plain text");
            if (name == "<<" && value.AsList().All(item => item is MapNode))
                entries.AddRange(value.AsList().Cast<MapNode>().SelectMany(Merged));
            else
                entries.Add(new MapEntry(key.Line, name, value));
        }

        return new MapNode(line, entries);
    }

    private static IEnumerable<MapEntry> Merged(MapNode map) =>
        map.Entries.OrderBy(entry => entry.IsMerged).Select(entry => entry with { IsMerged = true });

    private Node Resolve(AnchorAlias alias)
    {
        (int line, string name) = ((int)alias.Start.Line, alias.Value.Value);
        if (++_aliases > StudyLimits.Aliases)
            throw _log.Fatal(line, $"the study has more aliases than the limit of {StudyLimits.Aliases:N0}");
        if (_anchors.TryGetValue(alias.Value, out (Node Node, long Values) anchored))
        {
            Count(anchored.Values, line);
            return anchored.Node;
        }

        // To YAML an unquoted *.mps is an alias; to whoever typed it, it is a glob.
        return name.AsSpan().ContainsAny('.', '/', '\\')
            ? new ScalarNode(line, "*" + name)
            : throw _log.Fatal(line, $"no anchor &{StudyLog.Shorten(name)} comes before this alias; if it is a glob, put it in quotes");
    }

    private void Count(long values, int line)
    {
        if ((_values += values) > StudyLimits.Values) throw Document.TooManyValues(_log, line);
    }
}
