using System.CommandLine;

var root = new RootCommand("Benchmarks and long checks of the solvers, each beside its baseline in the same run.")
{
};

return await root.Parse(args).InvokeAsync();
