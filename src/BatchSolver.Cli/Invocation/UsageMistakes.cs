using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using BatchSolver.Lp;

namespace BatchSolver.Cli;

/// <summary>Words the mistakes in a command line, with the nearest name for one that is unknown.</summary>
internal static class UsageMistakes
{
    /// <exception cref="UsageException">The command line has a mistake.</exception>
    public static void Check(ParseResult parsed)
    {
        if (parsed.Action is HelpAction || (UnknownName(parsed) ?? ParserErrors(parsed)) is not { } mistake) return;
        Command command = parsed.CommandResult.Command;
        throw new UsageException(
            $"{mistake}{Environment.NewLine}See 'batchsolver {(command is RootCommand ? "" : command.Name + " ")}--help'.");
    }

    private static string? UnknownName(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;

        // The parser takes an unknown option for an argument where the command has room for one.
        string? option = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument)
            .Select(token => token.Value.Split('=')[0])
            .FirstOrDefault(word => word is ['-', '-', _, ..] or ['-', >= 'A' and <= 'z']);
        if (command is RootCommand && parsed.UnmatchedTokens is [string word, ..] && !word.StartsWith('-'))
            return $"unknown command '{word}'; {Spelling.Advise(word, command.Subcommands.Select(known => known.Name))}";
        if (option is null || command.Options.Any(known => known.Name == option)) return null;

        string? nearest = Spelling.Nearest(option, command.Options.Select(known => known.Name));
        return $"unknown option '{option}'{(nearest is null ? "" : $"; did you mean '{nearest}'?")}";
    }

    private static string? ParserErrors(ParseResult parsed) =>
        parsed.Errors.Count == 0 ? null : string.Join(Environment.NewLine, parsed.Errors.Select(Reword).Distinct());

    private static string Reword(ParseError error) => error.SymbolResult switch
    {
        ArgumentResult { Tokens.Count: 0, Parent: CommandResult command } missing =>
            $"{command.Command.Name} needs <{missing.Argument.Name}>: {missing.Argument.Description}",
        OptionResult { Tokens: [Token given] } option when error.Message.StartsWith("Cannot parse", StringComparison.Ordinal) =>
            $"{option.Option.Name} cannot be '{given.Value}'",
        _ => error.Message,
    };
}
