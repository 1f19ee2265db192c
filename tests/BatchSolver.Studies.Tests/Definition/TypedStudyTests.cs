using System.Text;
using BatchSolver.Methods;
using BatchSolver.Studies.Definition;
using static BatchSolver.Studies.Tests.Definition.StudyFolder;

namespace BatchSolver.Studies.Tests.Definition;

/// <summary>Studies as people type and save them.</summary>
public sealed class TypedStudyTests
{
    private const string Plain = """
        name: größe
        methods: [rosen, "accelerated:guard=off,scale=off"]
        problems:
          - generate: tangent
            variables: [10, 30]
            constraints: 300
            seeds: 20
        limits: { seconds: 90, iterations: 1000000 }
        repeats: 2
        trace: off
        priority: -3
        relax: true
        """;

    private const string Tiny = "methods: rosen\nproblems: {generate: tangent}\n";

    [Fact]
    public void Every_key_is_read()
    {
        StudyDefinition study = Parse(Plain).Definition;

        Assert.Equal(("größe", 90.0, 1_000_000L, 2, TraceLevel.Off, -3, true),
            (study.Name, study.TimeLimit!.Value, study.IterationLimit!.Value, study.Repeats, study.Trace, study.Priority, study.Relax));
        Assert.Equal(["rosen", "accelerated:guard=off,scale=off"], study.Methods);
        Assert.Equal(["tangent 10x300 seeds 1-20", "tangent 30x300 seeds 1-20"], study.Problems.Select(source => source.Title));
    }

    [Theory]
    [InlineData("methods:", "Methods:")]
    [InlineData("generate: tangent", "GENERATE: Tangent # dense")]
    [InlineData("\"accelerated:guard=off,scale=off\"", "accelerated:guard=off,scale=off")]
    [InlineData("[rosen, \"accelerated:guard=off,scale=off\"]", "rosen, Accelerated:guard=OFF, scale=off")]
    [InlineData("[rosen, \"accelerated:guard=off,scale=off\"]", "\n- rosen\n-\n- accelerated: guard=off, scale=off")]
    [InlineData("[rosen, \"accelerated:guard=off,scale=off\"]", "[rosen, {accelerated: {guard: off, scale: false}}]")]
    [InlineData("  - generate", "    generate")]
    [InlineData("[10, 30]", "10, 30")]
    [InlineData("[10, 30]", "[1e1, '30',]")]
    [InlineData("300", "[300.0]")]
    [InlineData("seeds: 20", "seeds: 1-20")]
    [InlineData("seeds: 20", "seeds: [1, 2, 3..20]")]
    [InlineData("seconds: 90", "seconds: 90s")]
    [InlineData("seconds: 90", "seconds: 1.5m")]
    [InlineData("seconds: 90", "Seconds: 1 min 30 s")]
    [InlineData("seconds: 90", "seconds: '0:01:30'")]
    [InlineData("1000000", "1e6")]
    [InlineData("1000000", "1_000_000")]
    [InlineData("1000000", "'1,000,000'")]
    [InlineData("trace: off", "trace: false")]
    [InlineData("relax: true", "relax: Yes")]
    [InlineData("name:", "%YAML 1.2\n---\nx-note: &n hello\nname:")]
    [InlineData("relax: true", "relax: true\nid:\n---\n")]
    [InlineData(": ", ":\u00A0")]
    [InlineData("  ", "\u00A0\u00A0")]
    [InlineData("name:", "```yaml\nname:")]
    [InlineData("relax: true", "relax: true\n```\n")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "  \n\n# a comment\n")]
    public void Another_spelling_gives_the_same_study(string usual, string typed) =>
        Assert.Equal(Parse(Plain).Definition.ToJson(), Parse(Plain.Replace(usual, typed, StringComparison.Ordinal)).Definition.ToJson());

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Another_encoding_gives_the_same_study(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Plain)];

        ParsedStudy study = StudyFile.Parse(bytes, MethodCatalog.BuiltIn);

        Assert.Equal(Parse(Plain).Definition.ToJson(), study.Definition.ToJson());
        Assert.Equal(name == "iso-8859-1" ? 1 : 0, study.Warnings.Count);
    }

    // In Shift JIS the second byte of 表 is a backslash.
    [Theory]
    [InlineData("""{ "name": "表グ" }""")]
    [InlineData("name: \"表グ\"")]
    public void A_mistake_under_a_guessed_code_page_names_the_guess(string study)
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes(study);

        StudyFormatException refusal = Assert.Throws<StudyFormatException>(() => StudyFile.Parse(bytes, MethodCatalog.BuiltIn));

        Assert.Matches("line 1: .*not UTF-8.*save it as UTF-8", refusal.Message);
    }

    [Theory]
    [InlineData("""{"methods": ["rosen"], "problems": [{"generate": "tangent"}]}""")]
    [
    InlineData(
        "// note\n{\n\t\"$schema\": \"s\", \"Methods\": \"rosen\", /* one */ \"problems\": [{\"generate\": \"tangent\",},], \"id\": null}"),
]
    [InlineData("{methods: [rosen], 'problems': [{generate: tangent}]}")]
    public void Json_may_have_comments_tabs_and_trailing_commas(string text) =>
        Assert.Equal(Parse(Tiny).Definition.ToJson(), Parse(text).Definition.ToJson());

    [Fact]
    public void An_entry_overrules_what_it_merges()
    {
        ParsedStudy study = Parse("""
            x-common: &common { variables: 4, constraints: 40 }
            methods: rosen
            problems:
              - { <<: *common, generate: tangent }
              - { generate: packing, variables: 5, <<: *common }
            """);

        Assert.Equal(["tangent 4x40 seed 1", "packing 5x40 seed 1"], Labels(study));
    }

    [Theory]
    [InlineData("seeds: 2", "1,2")]
    [InlineData("seed: 2", "2")]
    [InlineData("seeds: [2]", "2")]
    [InlineData("seeds: [7, 0, 3-4]", "7,0,3,4")]
    public void A_count_of_seeds_differs_from_a_seed(string seeds, string expected) =>
        Assert.Equal(
            expected, string.Join(
                ',', Labels(Parse($"methods: rosen\nproblems: {{generate: tangent, {seeds}}}")).Select(label => label.Split(' ')[^1])));

    [Fact]
    public void The_defaults_are_one_fully_traced_repeat_without_limits()
    {
        StudyDefinition study = Parse(Tiny + "limits: {seconds: none}").Definition;

        Assert.Equal((1, TraceLevel.Full, 0, false), (study.Repeats, study.Trace, study.Priority, study.Relax));
        Assert.Equal(new SolveOptions { Trace = TraceLevel.Full }, study.SolveOptions);
    }

    [Fact]
    public void What_is_probably_not_meant_is_a_warning()
    {
        ParsedStudy study =
            Parse("methods: [accelerated, 'accelerated:engine=auto']\nproblems: {generate: klee-minty, variables: 3, seeds: 2}");

        Assert.Equal(["klee-minty 3", "klee-minty 3 seed 2"], Labels(study));
        Assert.Contains(
            study.Warnings, warning => warning.StartsWith("study: line 1: 'accelerated:engine=auto' and", StringComparison.Ordinal));
        Assert.Contains(study.Warnings, warning => warning.StartsWith("study: line 2: klee-minty is not random", StringComparison.Ordinal));
    }
}
