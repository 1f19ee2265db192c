using System.CommandLine;
using BatchSolver.Lp;

namespace BatchSolver.Cli;

internal static class GenerateCommand
{
    public static Command Create()
    {
        var family = new Argument<string>("family") { Description = DescribeFamilies() };
        var settings = new Argument<string[]>("key=value") { Description = "Parameters, in place of the options below." };
        var command = new Command("generate", "Write a seeded problem of one of the families.") { family, settings };

        Option<string>[] parameters =
        [
            .. ProblemFamily.All.SelectMany(known => known.Parameters).DistinctBy(parameter => parameter.Name).Select(OptionFor),
            new("--seed") { Description = "Which problem of the family. Default: 1.", HelpName = "n" },
        ];
        foreach (Option<string> parameter in parameters) command.Add(parameter);
        var output = new ProblemOutput(command);

        command.SetAction(async (parsed, cancellation) =>
        {
            IEnumerable<string> options = parameters.Where(option => parsed.GetValue(option) is not null)
                .Select(option => $"{option.Name.TrimStart('-')}={parsed.GetValue(option)}");
            string[] named = parsed.GetRequiredValue(family).Split(':', 2);
            var recipe =
                ProblemRecipe.Parse($"{named[0]}:{string.Join(',', [.. named[1..], .. parsed.GetValue(settings) ?? [], .. options])}");

            Func<LinearProgram, CancellationToken, Task> write = output.Prepare(parsed);
            await write(await Task.Run(recipe.Generate, cancellation).WaitAsync(cancellation), cancellation);
        });
        return command;
    }

    private static Option<string> OptionFor(FamilyParameter parameter)
    {
        string[] takers =
            [.. ProblemFamily.All.Where(family => family.Parameters.Any(own => own.Name == parameter.Name)).Select(family => family.Name)];
        return new Option<string>($"--{parameter.Name}")
        {
            Description = takers.Length == ProblemFamily.All.Count
                ? parameter.Description
                : $"For {string.Join(", ", takers)}. {parameter.Description}",
            HelpName = parameter.Choices.Count > 0 ? string.Join('|', parameter.Choices) : "n",
        };
    }

    private static string DescribeFamilies() =>
        string.Join('\n', ProblemFamily.All.Select(Describe).Prepend("One of these, shown with its defaults:"));

    private static string Describe(ProblemFamily family) =>
        $"{family.Name} {string.Join(' ', family.Parameters.Select(parameter => $"{parameter.Name}={parameter.Default}"))}"
        + $"\n  {family.Description}";
}
