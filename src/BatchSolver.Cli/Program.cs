using System.CommandLine;
using BatchSolver.Cli;

var root = new RootCommand("Comparative studies of linear-programming methods.")
{
    SolveCommand.Create(),
    GenerateCommand.Create(),
    ConvertCommand.Create(),
    MethodsCommand.Create(),
};

return await CommandRunner.RunAsync(root, args);
