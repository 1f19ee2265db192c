using System.CommandLine;
using System.Globalization;
using System.Text;
using BatchSolver.Lp;

namespace BatchSolver.Cli;

/// <summary>The options of the commands that read problems, and the reading itself.</summary>
internal sealed class ProblemInput
{
    public const string StandardInput = "-";

    private readonly Option<bool> _relax = new("--relax")
    {
        Description = "Read integer variables as continuous instead of refusing them.",
    };
    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "The code page of files that are not Unicode, such as windows-1251 or shift_jis.",
        HelpName = "name",
    };

    public ProblemInput(Command command)
    {
        command.Add(_relax);
        command.Add(_encoding);
    }

    public static void Warn(string warning) => Console.Error.WriteLine($"warning: {warning}");

    /// <summary>Reads a file or standard input. Cancelling gives up waiting, as a read from a pipe cannot be interrupted.</summary>
    public static Task<LinearProgram> ReadAsync(string file, ReadOptions options, CancellationToken cancellation) =>
        Task.Run(() => Read(file, options), cancellation).WaitAsync(cancellation);

    public ReadOptions Options(ParseResult parsed) => new()
    {
        Relax = parsed.GetValue(_relax),
        Encoding = parsed.GetValue(_encoding) is { } name ? FindEncoding(name) : null,
        OnWarning = Warn,
    };

    private static LinearProgram Read(string file, ReadOptions options)
    {
        if (file.Length == 0) throw new UsageException("a file's name is empty");
        if (Directory.Exists(file))
            throw new UsageException($"{file}: this is a folder; name a problem file, or for solve a folder that holds some");
        try
        {
            return file == StandardInput
                ? ProblemFile.ReadStream(Console.OpenStandardInput(), "standard input", options)
                : ProblemFile.Read(file, options);
        }
        catch (IOException missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new UsageException($"{file}: {(file.AsSpan().ContainsAny("*?[{") ? "no file matches" : "there is no such file")}");
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{file}: cannot be read: {unreadable.GetBaseException().Message}");
        }
    }

    private static Encoding FindEncoding(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, CultureInfo.InvariantCulture, out int page)
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new UsageException($"unknown encoding '{name}'; give a name such as windows-1251, or a code page's number");
        }
    }
}
