using System.CommandLine;
using BatchSolver.Methods;
using BatchSolver.Peers;

namespace BatchSolver.Cli;

internal static class MethodsCommand
{
    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print one JSON object a method." };
        var command = new Command("methods", "List the methods and their options.") { json };
        command.SetAction(parsed =>
        {
            foreach (IMethod method in AllMethods.Catalog.Methods)
                Console.WriteLine(parsed.GetValue(json) ? AsJson(method) : AsText(method));
            if (!parsed.GetValue(json))
                Console.WriteLine("Name a variant as method:key=value,key=value. An option's first value is its default.");
        });
        return command;
    }

    private static string AsText(IMethod method)
    {
        string[] choices = [.. method.Options.Select(option => $"{option.Key}={string.Join('|', option.Values)}")];
        int width = choices.Select(choice => choice.Length).DefaultIfEmpty().Max();
        IEnumerable<string> options = method.Options.Select((option, k) => $"    {choices[k].PadRight(width)}  {option.Description}");
        string heading = $"{method.Name}{(method.Name == Solver.DefaultMethod ? " (default)" : "")}: {method.Description}";
        return string.Join(Environment.NewLine, [heading, .. options, ""]);
    }

    private static string AsJson(IMethod method) => JsonLine.Of(json =>
    {
        json.WriteString("name", method.Name);
        json.WriteString("description", method.Description);
        json.WriteStartArray("options");
        foreach (MethodOption option in method.Options)
        {
            json.WriteStartObject();
            json.WriteString("key", option.Key);
            json.WriteStartArray("values");
            foreach (string value in option.Values) json.WriteStringValue(value);
            json.WriteEndArray();
            json.WriteString("description", option.Description);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    });
}
