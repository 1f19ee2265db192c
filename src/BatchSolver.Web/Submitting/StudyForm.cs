using System.Text;
using System.Text.Json.Nodes;
using BatchSolver.Lp;
using BatchSolver.Studies.Definition;
using Microsoft.Extensions.Primitives;

namespace BatchSolver.Web.Submitting;

/// <summary>What the page for a new study sends: fields, or the text of a study file. Both become a document for the one reader.</summary>
public sealed class StudyForm(IFormCollection fields)
{
    private const string NoProblems = "Add problem files, or choose a generator.", NoMethods = "Choose at least one method.";

    internal static StudyForm Blank { get; } = Of(new()
    {
        ["methods"] = new(["modified", "accelerated", "dual-simplex"]),
        ["seconds"] = "60s",
        ["repeats"] = "1",
        ["priority"] = "0",
        ["trace"] = "full",
    });

    internal bool IsText => fields.ContainsKey("document");

    internal string this[string name] => fields[name].ToString();

    internal static StudyForm OfText(string document) => Of(new() { ["document"] = document });

    /// <summary>Whether a mistake only says what is still to be filled in.</summary>
    internal static bool IsPrompt(string mistake) => mistake is NoProblems or NoMethods;

    internal bool Has(string name, string value) => fields[name].Contains(value);

    /// <summary>The uploaded files, under their names alone.</summary>
    internal List<ProblemContent> Uploads() =>
    [
        .. fields.Files.Where(file => file.FileName.Length > 0).Select(file =>
        {
            using Stream stream = file.OpenReadStream();
            var bytes = new byte[file.Length];
            stream.ReadExactly(bytes);
            return ProblemContent.Of(file.FileName.Split('/', '\\')[^1], bytes);
        }),
    ];

    /// <summary>Stand-ins for files that are too large to send with every check, so that the runs can still be counted.</summary>
    internal IEnumerable<ProblemContent> Announced() =>
        fields["announced"].Select(name => ProblemContent.Of(name ?? "", "Minimize\n x\nSubject To\n x >= 0\nEnd\n"u8.ToArray()));

    internal byte[] Document()
    {
        if (IsText) return Encoding.UTF8.GetBytes(this["document"]);
        var study = new JsonObject
        {
            ["name"] = Filled("name") ?? DefaultName(),
            ["methods"] =
                List([.. fields["methods"].OfType<string>(), .. this["variants"].Split(['\n', '\r', ';'], Tidy).SelectMany(Variants)]),
            ["problems"] = new JsonArray([.. ProblemFamily.All.Where(family => Has("families", family.Name)).Select(Generator)]),
            ["limits"] = new JsonObject { ["seconds"] = Filled("seconds"), ["iterations"] = Filled("iterations") },
        };
        foreach (string key in (string[])["repeats", "trace", "priority", "relax"]) study[key] = Filled(key);
        return Encoding.UTF8.GetBytes(study.ToJsonString());
    }

    /// <summary>A mistake as the page shows it. Lines of a document that the user never saw would only confuse.</summary>
    internal string Describe(StudyMistake mistake) => mistake switch
    {
        { File: not "study" } => mistake.ToString(),
        { Line: > 0 } when IsText => $"Line {mistake.Line}: {mistake.Cause}",
        _ when !IsText && mistake.Cause.StartsWith("the study has no problems", StringComparison.Ordinal) => NoProblems,
        _ when !IsText && mistake.Cause.StartsWith("the study has no methods", StringComparison.Ordinal) => NoMethods,
        _ => mistake.Cause,
    };

    internal string Describe(string warning) =>
        warning.Split(": ", 3) is ["study", var line, var text] && line.StartsWith("line ", StringComparison.Ordinal)
            ? (IsText ? $"L{line[1..]}: {text}" : text)
            : warning;

    private static StringSplitOptions Tidy => StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    private static StudyForm Of(Dictionary<string, StringValues> values) => new(new FormCollection(values));

    private static string[] Variants(string line) => line.Replace(": ", ":", StringComparison.Ordinal).Split(' ', Tidy);

    private static JsonArray List(string[] items) => new([.. items.Select(item => JsonValue.Create(item))]);

    private string? Filled(string name) => this[name].Trim() is { Length: > 0 } text ? text : null;

    private string DefaultName()
    {
        IEnumerable<string> sources = fields["families"].OfType<string>().Take(7);
        return string.Join(", ", fields.Files.Any(file => file.FileName.Length > 0) ? sources.Prepend("uploaded problems") : sources);
    }

    private JsonObject Generator(ProblemFamily family)
    {
        var entry = new JsonObject { ["generate"] = family.Name, ["seeds"] = Filled($"{family}.seeds") };
        foreach (FamilyParameter parameter in family.Parameters)
        {
            if (Filled($"{family}.{parameter.Name}") is { } values) entry[parameter.Name] = List(values.Split([',', ' ', ';'], Tidy));
        }

        return entry;
    }
}

/// <summary>What a check of the form found.</summary>
/// <param name="Plan">Null where there are mistakes.</param>
/// <param name="Mistakes">What keeps the study from starting.</param>
/// <param name="Warnings">What was understood but may not be meant.</param>
public sealed record FormVerdict(StudyPlan? Plan, IReadOnlyList<string> Mistakes, IReadOnlyList<string> Warnings);
