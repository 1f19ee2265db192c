using System.CommandLine;
using BatchSolver.Lp;
using BatchSolver.Methods;
using BatchSolver.Methods.Presolve;
using BatchSolver.Testing;

namespace BatchSolver.Benchmarks;

/// <summary>Shows how much presolve removes from the collections, and what that costs.</summary>
internal static class PresolveCommand
{
    private const int Repeats = 3;

    public static Command Create()
    {
        var command = new Command("presolve", "Print each problem's size before and after presolve, and presolve's time.");
        var selection = new ProblemSelection(command);
        command.SetAction(arguments =>
        {
            try
            {
                Print(selection.Choose(arguments), selection.Folder(arguments));
                return 0;
            }
            catch (Exception error) when (error is FormatException or IOException)
            {
                Console.Error.WriteLine($"error: {error.Message}");
                return 2;
            }
        });
        return command;
    }

    private static void Print(KnownAnswer[] problems, string folder)
    {
        Console.WriteLine($"{"problem",-20} {"rows",7} {"columns",7} {"entries",7}    {"rows",7} {"columns",7} {"entries",7} {"cpu ms",8}");
        var runs = new List<(LinearProgram Before, LinearProgram After, double Milliseconds)>();
        foreach (KnownAnswer known in problems)
        {
            LinearProgram problem = ProblemFile.Read(Path.Combine(folder, known.File));
            (Reduction? reduction, double milliseconds) = Enumerable.Range(0, Repeats).Select(_ => Time(problem)).MinBy(run => run.Milliseconds);
            runs.Add((problem, reduction?.Problem ?? problem, milliseconds));
            Console.WriteLine($"{known.Name,-20} {Size(problem)} -> {Size(runs[^1].After)} {milliseconds,8:F2} {reduction?.Settled?.Status.ToText()}");
        }

        double Left(Func<LinearProgram, int> count) => Math.Exp(runs.Average(run => Math.Log((count(run.After) + 1.0) / (count(run.Before) + 1))));
        Console.WriteLine(
            $"Left, as geometric means: {Left(problem => problem.RowCount):P1} of rows, {Left(problem => problem.ColumnCount):P1} of columns, "
            + $"{Left(problem => problem.NonzeroCount):P1} of entries. All presolves: {runs.Sum(run => run.Milliseconds):F0} ms.");
    }

    private static (Reduction? Reduction, double Milliseconds) Time(LinearProgram problem)
    {
        var context = new SolveContext(problem, MethodCatalog.BuiltIn.Parse(Solver.DefaultMethod), new SolveOptions(), CancellationToken.None);
        Reduction? reduction = Presolver.Reduce(problem, context);
        context.Clock.Stop();
        return (reduction, context.Clock.CpuSeconds * 1000);
    }

    private static string Size(LinearProgram problem) => $"{problem.RowCount,7} {problem.ColumnCount,7} {problem.NonzeroCount,7}";
}
