using BatchSolver.Methods;
using BatchSolver.Studies.Definition.Syntax;

namespace BatchSolver.Studies.Definition.Reading;

/// <summary>Reads a study's methods.</summary>
internal static class MethodsReader
{
    public static IReadOnlyList<string> Read(IReadOnlyList<Node> items, MethodCatalog catalog, StudyLog log)
    {
        List<(int Line, string Text)> spellings = Spellings(items, log);
        if (spellings.Count > StudyLimits.Methods)
        {
            log.Add(items[0].Line, $"the study has more methods than the limit of {StudyLimits.Methods}");
            return [];
        }

        var variants = new List<MethodVariant>();
        foreach ((int line, string text) in spellings)
        {
            if (log.Try(line, () => catalog.Parse(StudyLog.Shorten(text, StudyLimits.NameLength))) is not { } variant) continue;
            if (variants.Exists(earlier => earlier.ToString() == variant.ToString()))
                log.Add(line, $"the method '{variant}' is listed twice; to run it several times, set repeats");
            else if (variants.Find(earlier => earlier.Canonical == variant.Canonical) is { } same)
                log.Warn(line, $"'{variant}' and '{same}' are the same method with the same options");
            variants.Add(variant);
        }

        if (spellings.Count == 0 && items.Count > 0 && log.MistakeCount == 0) log.Add(items[0].Line, "the study has no methods");
        return [.. variants.Select(variant => variant.ToString())];
    }

    // YAML cuts an unquoted [rosen:scale=off,presolve=off] at the comma, so a bare option belongs to the method before it.
    private static List<(int Line, string Text)> Spellings(IReadOnlyList<Node> items, StudyLog log)
    {
        var spellings = new List<(int Line, string Text)>();
        foreach (Node item in items)
        {
            string written = (item is MapNode { Entries: [var only] } ? WithOptions(only, log) : log.Text(item, "a method")) ?? "";
            foreach (string piece in written.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            {
                bool isOption = piece.Contains('=', StringComparison.Ordinal) && !piece.Contains(':', StringComparison.Ordinal);
                if (isOption && spellings is [.., { Text.Length: < StudyLimits.NameLength } last] && last.Text.Contains(':'))
                    spellings[^1] = (last.Line, $"{last.Text},{piece}");
                else
                    spellings.Add((item.Line, piece));
                if (spellings.Count > StudyLimits.Methods) return spellings;
            }
        }

        return spellings;
    }

    // With a space after its colon, "accelerated: guard=off" is a mapping; so is "accelerated: {guard: off}".
    private static string WithOptions(MapEntry method, StudyLog log) => method.Value switch
    {
        MapNode options => $"{method.Key}:{string.Join(',', options.Entries.Select(option => Setting(option, log)))}",
        _ => $"{method.Key}:{string.Join(',', method.Value.AsList().Select(option => log.Text(option, "an option")))}",
    };

    // Tools that follow YAML 1.1 turn an unquoted on or off into true or false.
    private static string Setting(MapEntry option, StudyLog log) => log.Text(option.Value, option.Key)?.ToLowerInvariant() switch
    {
        "true" => $"{option.Key}=on",
        "false" => $"{option.Key}=off",
        var value => $"{option.Key}={value}",
    };
}
