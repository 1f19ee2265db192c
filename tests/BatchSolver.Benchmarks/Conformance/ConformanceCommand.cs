using System.CommandLine;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Peers;

namespace BatchSolver.Benchmarks;

/// <summary>Solves the Netlib collections and holds each answer against the known one.</summary>
internal sealed class ConformanceCommand
{
    private readonly Command _command = new(
        "conformance", "Solve problems with known answers. Exit code 1: a wrong answer, or with --strict any run not solved and verified.");

    private readonly Option<string[]> _methods = new("--method", "-m") { Description = "A method; may be repeated. Default: all of ours." };
    private readonly Option<double> _timeLimit = new("--time-limit") { Description = "Seconds for each run.", DefaultValueFactory = _ => 300 };
    private readonly Option<CopyKind[]> _copies = new("--copy") { Description = "Solve copies of this kind instead; may be repeated." };
    private readonly Option<int> _seed = new("--seed") { Description = "The first seed of the copies.", DefaultValueFactory = _ => 1 };
    private readonly Option<int> _seeds = new("--seeds") { Description = "How many copies of each kind.", DefaultValueFactory = _ => 1 };
    private readonly Option<bool> _failures = new("--failures") { Description = "Print only the failed runs, and the summary." };
    private readonly Option<bool> _strict = new("--strict") { Description = "Fail unless every run is solved and verified." };
    private readonly ProblemSelection _selection;

    private ConformanceCommand()
    {
        _selection = new ProblemSelection(_command);
        foreach (Option option in new Option[] { _methods, _timeLimit, _copies, _seed, _seeds, _failures, _strict }) _command.Add(option);
        _command.SetAction(arguments =>
        {
            try
            {
                return Run(arguments);
            }
            catch (Exception error) when (error is FormatException or IOException)
            {
                Console.Error.WriteLine($"error: {error.Message}");
                return 2;
            }
        });
    }

    public static Command Create() => new ConformanceCommand()._command;

    private int Run(ParseResult arguments)
    {
        IEnumerable<string> names = arguments.GetValue(_methods) is { Length: > 0 } given
            ? given
            : MethodCatalog.BuiltIn.Methods.Select(method => method.Name);
        MethodVariant[] methods = [.. names.Select(AllMethods.Catalog.Parse)];
        ConformanceCase[] cases = [.. Cases(arguments)];
        var options = new SolveOptions { TimeLimit = arguments.GetValue(_timeLimit) };

        var table = new ConformanceTable(
            cases.Max(problem => problem.Name.Length), methods.Max(method => method.ToString().Length), arguments.GetValue(_failures));
        table.PrintHeading();
        foreach (ConformanceCase current in cases)
        {
            LinearProgram problem = current.Load(_selection.Folder(arguments));
            foreach (MethodVariant method in methods)
            {
                try
                {
                    table.Add(current, method, Solver.SolveWith(problem, method, options));
                }
                catch (Exception error)
                {
                    table.AddError(current, method, error);
                }
            }
        }

        table.PrintSummary();
        return table.AnyWrong || (arguments.GetValue(_strict) && !table.AllSolved) ? 1 : 0;
    }

    private IEnumerable<ConformanceCase> Cases(ParseResult arguments)
    {
        CopyKind[] copies = arguments.GetValue(_copies) is { Length: > 0 } given ? given : [CopyKind.Original];
        int seeds = arguments.GetValue(_seeds);
        if (seeds < 1) throw new FormatException("--seeds must be at least 1");

        return from known in _selection.Choose(arguments)
               from copy in copies
               from seed in Enumerable.Range(arguments.GetValue(_seed), copy == CopyKind.Original ? 1 : seeds)
               select new ConformanceCase(known, copy, seed);
    }
}
