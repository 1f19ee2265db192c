using System.CommandLine;
using BatchSolver.Cli;

var root = new RootCommand("Comparative studies of linear-programming methods.")
{
};

ParseResult parsed = root.Parse(args);
int exitCode = await parsed.InvokeAsync();
return parsed.Errors.Count > 0 ? ExitCode.BadInput : exitCode;
