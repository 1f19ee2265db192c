using System.Diagnostics;
using BatchSolver.Storage;
using BatchSolver.Studies.Analysis;

namespace BatchSolver.Cli;

/// <summary>A study's progress on standard error: a bar that is redrawn on a terminal, and elsewhere a line now and then.</summary>
internal sealed class ProgressLine : IDisposable
{
    private const int BarWidth = 24;

    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(30);

    private readonly bool _onTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private long _loggedAt = Stopwatch.GetTimestamp();
    private string _drawn = "";

    public static string Describe(StudyStatus study)
    {
        string errors = study.Errors > 0 ? $", {Figures.Count(study.Errors, "error")}" : "";
        string pace = study is { RunsPerSecond: { } rate, SecondsLeft: { } left }
            ? $"{Figures.Number(rate)} runs/s, {Span(left)} left"
            : study.State.ToText();
        return $"{Figures.Count(study.Done)} of {Figures.Count(study.Total, "run")}{errors}; {pace}";
    }

    public static string Span(double seconds) => seconds switch
    {
        < 90 => $"{Math.Ceiling(seconds)} s",
        < 90 * 60 => $"{seconds / 60:F0} min",
        < 48 * 3600 => $"{seconds / 3600:F1} h",
        _ => $"{seconds / 86_400:F1} days",
    };

    public void Show(StudyStatus study)
    {
        if (_onTerminal)
        {
            int filled = (int)(BarWidth * study.Done / Math.Max(1, study.Total));
            Draw($"[{new string('#', filled).PadRight(BarWidth, '.')}] {Describe(study)}");
        }
        else if (Stopwatch.GetElapsedTime(_loggedAt) > LogInterval)
        {
            _loggedAt = Stopwatch.GetTimestamp();
            Console.Error.WriteLine(Describe(study));
        }
    }

    public void Notice(string text)
    {
        Dispose();
        Console.Error.WriteLine(text);
    }

    public void Dispose()
    {
        if (_drawn.Length > 0) Console.Error.Write($"\r{new string(' ', _drawn.Length)}\r");
        _drawn = "";
    }

    // A line that wraps could not be drawn over.
    private void Draw(string line)
    {
        int width = Console.IsOutputRedirected || Console.WindowWidth < 2 ? 79 : Console.WindowWidth - 1;
        line = line[..Math.Min(line.Length, width)].PadRight(_drawn.Length);
        if (line != _drawn) Console.Error.Write($"\r{line}");
        _drawn = line;
    }
}
