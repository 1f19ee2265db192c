using System.CommandLine;
using BatchSolver.Cli;

var root = new RootCommand("Comparative studies of linear-programming methods.")
{
};

return await CommandRunner.RunAsync(root, args);
