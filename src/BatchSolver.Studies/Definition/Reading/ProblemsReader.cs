using System.Text;
using BatchSolver.Lp;
using BatchSolver.Studies.Definition.Syntax;

namespace BatchSolver.Studies.Definition.Reading;

/// <summary>Reads a study's problems. Every file and inline text is parsed, so that a bad one is found before any run starts.</summary>
internal sealed class ProblemsReader(StudyLog log, string? folder, bool relax)
{
    private const string InsteadOfPaths = "send the problem as inline text or by its hash, or use batchsolver submit";

    private readonly List<ProblemSource> _sources = [];
    private readonly OrderedDictionary<string, ProblemContent> _contents = [];
    private readonly Dictionary<int, string> _paths = [];
    private readonly Dictionary<string, int> _linesOfFiles = [];
    private readonly HashSet<(string Name, string Hash)> _stored = [];
    private readonly List<(GeneratedProblems Problems, int Line)> _generated = [];

    public IReadOnlyList<ProblemSource> Sources => _sources;

    public IReadOnlyList<ProblemContent> Contents => _contents.Values;

    /// <summary>The file that each of <see cref="Sources"/> came from, by position, where it came from one.</summary>
    public IReadOnlyDictionary<int, string> Paths => _paths;

    public static StudyFormatException TooMany(StudyLog log, int line) =>
        log.Fatal(line, $"the study has more files and generator settings than the limit of {StudyLimits.Entries:N0}");

    public void Read(IReadOnlyList<Node> entries, IReadOnlyList<ProblemContent> uploads)
    {
        foreach (ProblemContent upload in uploads) AddFile(upload.Name, upload, upload.ReadBytes(), format: null, line: 0);
        foreach (Node entry in entries) Read(entry);
        FindRepeatedSeeds();
        ProblemLabels.Assign(_sources, _paths);
    }

    private void Read(Node entry)
    {
        if (_sources.Count >= StudyLimits.Entries) throw TooMany(log, entry.Line);
        if (entry is not MapNode map) ReadFiles(entry, format: null);
        else if (Fields.Find(map, "generate") is not null) ReadGenerator(map);
        else if (Fields.Find(map, "files") is not null) ReadFiles(map);
        else if (Fields.Find(map, "text") is not null) ReadInline(map);
        else if (Fields.Find(map, "hash") is not null) ReadHash(map);
        else ExplainUnknown(map);
    }

    private void ExplainUnknown(MapNode map)
    {
        IEnumerable<string> parameters = ProblemFamily.All.SelectMany(family => family.Parameters).Select(parameter => parameter.Name);
        HashSet<string> plausible = new(["name", "format", "seeds", "seed", .. parameters], StringComparer.OrdinalIgnoreCase);
        MapNode suspects = map with { Entries = [.. map.Entries.Where(entry => !plausible.Contains(entry.Key))] };
        int before = log.MistakeCount;
        _ = new Fields(suspects, ["files", "generate", "text", "hash"], "a problem", log);
        if (log.MistakeCount == before) log.Add(map.Line, "a problem needs one of the keys files, generate, text and hash");
    }

    private void ReadGenerator(MapNode map)
    {
        foreach (GeneratedProblems problems in new GeneratorReader(log).Read(map, StudyLimits.Entries - _sources.Count))
        {
            _sources.Add(problems);
            _generated.Add((problems, map.Line));
        }
    }

    private void ReadFiles(MapNode map)
    {
        var fields = new Fields(map, ["files", "format"], "a files entry", log);
        ReadFiles(fields["files"] ?? new ListNode(map.Line, []), Format(fields));
    }

    private void ReadFiles(Node patterns, ProblemFormat? format)
    {
        if (patterns.AsList().Count == 0) log.Add(patterns.Line, "files names no file");
        foreach (Node item in patterns.AsList())
        {
            foreach (string path in NamedFiles.Find(item, "files", folder, log, InsteadOfPaths))
            {
                if (_sources.Count >= StudyLimits.Entries) throw TooMany(log, item.Line);
                if (!_linesOfFiles.TryAdd(Path.GetFullPath(path), item.Line))
                    log.Warn(item.Line, $"{path} is already named on line {_linesOfFiles[Path.GetFullPath(path)]}, and runs once");
                else if (BoundedFile.Read(Path.GetFullPath(path), ProblemLimits.FileBytes, out string? failure) is { } bytes)
                    AddFile(path, ProblemContent.OfFile(Path.GetFullPath(path), bytes), bytes, format, item.Line);
                else
                    log.Add(item.Line, $"{path}: {failure}");
            }
        }
    }

    private void AddFile(string path, ProblemContent content, byte[] bytes, ProblemFormat? format, int line)
    {
        _paths[_sources.Count] = content.Name;
        ProblemSize? size = Check(bytes, path, format, log.Warn, wrong => log.Within(path, line).Add(wrong.Line, wrong.Cause));
        _sources.Add(new StoredProblem(path, content.Hash, format, size));
        _contents.TryAdd(content.Hash, content);
    }

    private void ReadInline(MapNode map)
    {
        var fields = new Fields(map, ["name", "format", "text"], "an inline problem", log);
        string name = log.Name(fields["name"], "a problem's name") ?? $"problem {_sources.Count + 1}";
        ProblemFormat? format = Format(fields);
        if (log.Text(fields["text"] ?? new ScalarNode(map.Line, null), "text") is not { } text) return;

        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var content = ProblemContent.Of(name, bytes);
        int line = fields.LineOf("text", map.Line);
        ProblemSize? size =
            Check(bytes, $"problem '{name}'", format, warning => log.Warn(line, warning), wrong => log.Add(line, wrong.Message));
        AddNamed(new StoredProblem(name, content.Hash, format, size), map.Line);
        _contents.TryAdd(content.Hash, content);
    }

    private void ReadHash(MapNode map)
    {
        var fields = new Fields(map, ["hash", "name", "format", "rows", "columns", "nonzeros"], "a stored problem", log);
        Node node = fields["hash"] ?? new ScalarNode(map.Line, null);
        if (log.Text(node, "hash")?.Trim().ToLowerInvariant().Replace("sha256:", "", StringComparison.Ordinal) is not { } hash) return;
        if (hash.Length != 64 || !hash.All(char.IsAsciiHexDigit))
        {
            log.Refuse<int>(node, "hash", "the SHA-256 of a stored problem, in 64 hexadecimal digits");
            return;
        }

        long? rows = log.Whole(fields["rows"], "rows", 0, ProblemLimits.Rows);
        long? columns = log.Whole(fields["columns"], "columns", 0, ProblemLimits.Columns);
        long? nonzeros = log.Whole(fields["nonzeros"], "nonzeros", 0, ProblemLimits.Nonzeros);
        ProblemSize? size = rows + columns + nonzeros is null ? null : new ProblemSize(rows!.Value, columns!.Value, nonzeros!.Value);
        AddNamed(new StoredProblem(log.Name(fields["name"], "a problem's name") ?? hash[..12], hash, Format(fields), size), map.Line);
    }

    private void AddNamed(StoredProblem problem, int line)
    {
        if (_stored.Add((problem.Name, problem.Hash))) _sources.Add(problem);
        else log.Add(line, $"the problem '{problem.Name}' is listed twice; to run it several times, set repeats");
    }

    private ProblemFormat? Format(Fields fields) => log.Choice(fields["format"], "format", Enum.GetValues<ProblemFormat>());

    private ProblemSize? Check(byte[] bytes, string name, ProblemFormat? format, Action<string> warn, Action<ProblemFormatException> refuse)
    {
        try
        {
            LinearProgram problem = ProblemFile.ReadBytes(bytes, name, new ReadOptions { Relax = relax, Format = format, OnWarning = warn });
            return new ProblemSize(problem.RowCount, problem.ColumnCount, problem.NonzeroCount);
        }
        catch (ProblemFormatException wrong)
        {
            refuse(wrong);
            return null;
        }
    }

    private void FindRepeatedSeeds()
    {
        foreach (IGrouping<string, (GeneratedProblems Problems, int Line)> setting in _generated.GroupBy(entry => entry.Problems.Setting))
        {
            (long Seed, int Line) reached = (-1, 0);
            foreach ((GeneratedProblems problems, int line) in setting.OrderBy(entry => entry.Problems.First.Seed))
            {
                if (problems.First.Seed <= reached.Seed)
                {
                    string where = line == reached.Line ? "" : $", here and on line {Math.Min(line, reached.Line)}";
                    log.Add(Math.Max(line, reached.Line),
                        $"the problem '{problems.Label(setting.Key, problems.First.Seed)}' is listed twice{where}");
                }

                if (problems.LastSeed > reached.Seed) reached = (problems.LastSeed, line);
            }
        }
    }
}
