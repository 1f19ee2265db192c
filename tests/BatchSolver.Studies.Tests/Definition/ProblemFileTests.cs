using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Studies.Definition;
using BatchSolver.Studies.Results;
using static BatchSolver.Studies.Tests.Definition.StudyFolder;

namespace BatchSolver.Studies.Tests.Definition;

/// <summary>The files that a study names: problems, and tables of known values.</summary>
public sealed class ProblemFileTests : IDisposable
{
    private readonly StudyFolder _folder = new();

    public ProblemFileTests()
    {
        (int, string)[] files = [(1, "top.lp"), (2, "new/p2.lp"), (10, "new/p10.lp"), (3, "new/deep/q.LP"), (4, "new/.hidden.lp")];
        foreach ((int optimum, string name) in files)
            _folder.Write(name, LpText(optimum));
        _folder.Write("new/notes.txt", "not a problem");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("top.lp", "top")]
    [InlineData("*.lp", "top")]
    [InlineData("./new/../top.lp", "top")]
    [InlineData("new", "p2 p10")]
    [InlineData("new/*.lp", "p2 p10")]
    [InlineData(@"new\*.lp", "p2 p10")]
    [InlineData(@""".\new\p2.lp""", null)]
    [InlineData(@""".\new/p2.lp""", "p2")]
    [InlineData("NEW/P2.lp", "p2")]
    [InlineData("new/p?.lp", "p2")]
    [InlineData("new/p[!2]*", "p10")]
    [InlineData("'{top,other}.lp'", "top")]
    [InlineData("new/**/*.lp", "q p2 p10")]
    [InlineData("[new/p10.lp, top.lp, '*.lp']", "p10 top")]
    public void Paths_folders_and_globs_start_from_the_study(string files, string? labels)
    {
        string text = $"methods: rosen\nproblems:\n  - files: {files}\n";

        if (labels is null)
            Assert.Contains("single quotes", Assert.Throws<StudyFormatException>(() => _folder.Read(text)).Message, StringComparison.Ordinal);
        else Assert.Equal(labels, string.Join(' ', Labels(_folder.Read(text))));
    }

    [Theory]
    [InlineData("tpo.lp", "did you mean 'top.lp'")]
    [InlineData("new/*.mps", "matches no file")]
    [InlineData("'new/[z-a].lp'", "matches no file")]
    [InlineData("new/notes.txt", "notes.txt")]
    [InlineData("''", "there is no file")]
    public void A_file_that_is_missing_or_unreadable_is_a_mistake(string files, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<StudyFormatException>(() => _folder.Read($"methods: rosen\nproblems: {{files: {files}}}")).Message,
            StringComparison.Ordinal);

    [Fact]
    public void Problems_with_one_name_get_different_labels()
    {
        foreach (string name in (string[])["a/x.lp", "b/x.lp", "y.lp", "y.lp.gz", "tangent 3x9 seed 1.lp"])
            _folder.Write(name, LpText(name.Length));
        string inline = LpText(1).Replace("\n", "\\n", StringComparison.Ordinal);

        ParsedStudy study = _folder.Read($$"""
            methods: rosen
            problems: ['*/x.lp', 'y.*', top.lp, {name: top, text: "{{inline}}"}, 'tangent*', {generate: tangent, variables: 3, constraints: 9}]
            """);

        Assert.Equal(
            ["a/x.lp", "b/x.lp", "y.lp", "y.lp.gz", "top", "top (2)", "tangent 3x9 seed 1 (2)", "tangent 3x9 seed 1"], Labels(study));
    }

    [Fact]
    public void A_file_travels_as_its_hash_and_is_built_from_its_content()
    {
        string integer = LpText(7).Replace("End", "Generals\n x\nEnd", StringComparison.Ordinal);
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest)) gzip.Write(Encoding.UTF8.GetBytes(integer));
        _folder.Write("seven.lp.gz", packed.ToArray());

        ParsedStudy study = _folder.Read("methods: rosen\nproblems: seven.lp.gz\nrelax: true");
        string json = study.Definition.ToJson();
        PlannedProblem problem = new StudyPlan(StudyDefinition.FromJson(json)).Problem(0);

        Assert.DoesNotContain(_folder.Root, json, StringComparison.Ordinal);
        Assert.Equal(
            (Convert.ToHexStringLower(SHA256.HashData(packed.ToArray())), new ProblemSize(1, 1, 1)), (problem.Hash, problem.Size!.Value));
        Assert.Equal(7, problem.Build(Assert.Single(study.Contents).ReadBytes()).RowUpper[0]);
        Assert.Empty(study.ReferencedHashes);
        Assert.Equal([problem.Hash!], Parse(json).ReferencedHashes);
    }

    [Fact]
    public void A_file_that_changes_after_the_check_is_not_stored_under_its_old_hash()
    {
        ParsedStudy study = _folder.Read("methods: rosen\nproblems: top.lp");
        _folder.Write("top.lp", LpText(99));

        Assert.Throws<IOException>(() => study.Contents[0].ReadBytes());
    }

    [Fact]
    public void Uploads_join_the_problems_of_a_document()
    {
        ProblemContent[] uploads =
            [ProblemContent.Of("p.lp", Encoding.UTF8.GetBytes(LpText(1))), ProblemContent.Of("p.lp", Encoding.UTF8.GetBytes(LpText(2)))];

        Assert.Equal(["p.lp", "p.lp (2)"], Labels(StudyFile.Parse("methods: rosen"u8.ToArray(), MethodCatalog.BuiltIn, uploads: uploads)));
    }

    [Theory]
    [InlineData("file\tstatus\tobjective\trows\nnew/p2.lp\toptimal\t2\t1\nnew/p10.lp\tinfeasible\nother.lp\toptimal\t5\ntop.lp\terror\t\t\n")]
    [InlineData("\uFEFFKnown values\r\n\r\n\"Problem\",\"Optimum\",note\r\np2,2.0e0,\"a, b\"\r\np10,infeasible,\r\n")]
    [InlineData("sep=;\nname;objective;status\nP2.mps.gz;2;\np10;-;Infeasible")]
    public void Known_values_are_matched_to_labels_and_travel_with_the_study(string table)
    {
        _folder.Write("known.tsv", table);

        ParsedStudy study = _folder.Read("methods: rosen\nproblems: [new, top.lp]\nknown: known.tsv");

        Dictionary<string, KnownValue> expected = new() { ["p2"] = new(SolveStatus.Optimal, 2), ["p10"] = new(SolveStatus.Infeasible, null) };
        Assert.Equal(expected, study.Definition.Known);
        Assert.Equal(expected, Parse(study.Definition.ToJson()).Definition.Known);
    }

    [Fact]
    public void A_known_value_goes_to_the_file_that_its_row_names()
    {
        foreach (string name in (string[])["a/x.lp", "b/x.lp", "a/top.lp"]) _folder.Write(name, LpText(1));
        _folder.Write("known.tsv", "file\tobjective\nb/x.lp\t2\na/x.lp\t1\na/top.lp\t9\ntangent 30x300 seed 2\t5\n");

        ParsedStudy study = _folder.Read("methods: rosen\nproblems: ['*/x.lp', top.lp, {generate: tangent, seeds: 3}]\nknown: known.tsv");

        Assert.Equal(
            ["a/x.lp 1", "b/x.lp 2", "tangent 30x300 seed 2 5"],
            study.Definition.Known.Select(known => $"{known.Key} {known.Value.Objective}").Order());
    }

    [Theory]
    [InlineData("top\t1\n", "line 1: a table of known values needs a header")]
    [InlineData("file;objective\ntop;1,5\n", "line 2: the objective must be a number")]
    [InlineData("file,objective\ntop,1,5\n", "line 2: this line has more cells")]
    [InlineData("file,status\n\ntop,optimum\n", "line 3: unknown status")]
    [InlineData("file,objective\ntop,1\ntop.lp,2\n", "line 3: 'top' already has a different")]
    public void A_mistake_in_a_table_has_its_line(string table, string message)
    {
        _folder.Write("known.csv", table);

        StudyFormatException refusal =
            Assert.Throws<StudyFormatException>(() => _folder.Read("methods: rosen\nproblems: top.lp\nknown: known.csv"));

        Assert.Contains($"known.csv: {message}", refusal.Message, StringComparison.Ordinal);
    }
}
