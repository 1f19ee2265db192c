using System.CommandLine;
using System.IO.Enumeration;
using BatchSolver.Testing;

namespace BatchSolver.Benchmarks;

/// <summary>The arguments that choose problems from the collections.</summary>
internal sealed class ProblemSelection
{
    private readonly Option<string> _data = DataFolder.CreateOption();

    private readonly Argument<string[]> _names = new("problems")
    {
        Description = "Names or patterns, such as afiro, 'pilot*', netlib or infeasible/greenbea. Default: all.",
    };

    private readonly Option<string[]> _except = new("--except") { Description = "A name or pattern to leave out; may be repeated." };
    private readonly Option<int?> _maxNonzeros = new("--max-nonzeros") { Description = "Leave out larger problems." };

    public ProblemSelection(Command command)
    {
        command.Add(_names);
        command.Add(_except);
        command.Add(_maxNonzeros);
        command.Add(_data);
    }

    public string Folder(ParseResult arguments) => arguments.GetRequiredValue(_data);

    /// <exception cref="FormatException">The data is missing, or the arguments choose nothing.</exception>
    public KnownAnswer[] Choose(ParseResult arguments)
    {
        string folder = Folder(arguments);
        if (!File.Exists(Path.Combine(folder, "expected.tsv")))
            throw new FormatException($"there is no expected.tsv in {Path.GetFullPath(folder)}; give --data or set BATCHSOLVER_TEST_DATA");

        KnownAnswer[] all = KnownAnswer.ReadAll(folder);
        string[] names = arguments.GetValue(_names) ?? [], except = arguments.GetValue(_except) ?? [];
        if (names.Concat(except).FirstOrDefault(pattern => !all.Any(known => Matches(known, pattern))) is { } unknown)
            throw new FormatException($"no problem matches '{unknown}'");

        KnownAnswer[] chosen =
        [
            .. all.Where(known => names.Length == 0 || names.Any(pattern => Matches(known, pattern)))
                .Where(known => !except.Any(pattern => Matches(known, pattern)))
                .Where(known => known.Nonzeros <= (arguments.GetValue(_maxNonzeros) ?? int.MaxValue)),
        ];
        return chosen.Length > 0 ? chosen : throw new FormatException("no problem is left to solve");
    }

    private static bool Matches(KnownAnswer known, string pattern) =>
        known.Name.Split('/').Append(known.Name).Any(name => FileSystemName.MatchesSimpleExpression(pattern, name));
}
