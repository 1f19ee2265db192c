using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace BatchSolver.Testing;

/// <summary>A real process with its output captured. Disposing of it kills it.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new(), _error = new();

    public ChildProcess(
        string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string?>? environment = null, string? folder = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        foreach ((string name, string? value) in environment ?? new Dictionary<string, string?>()) start.Environment[name] = value;
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public int ExitCode => _process.ExitCode;

    public string Output => Read(_output);

    public string Error => Read(_error);

    public long ResidentBytes
    {
        get
        {
            _process.Refresh();
            return _process.WorkingSet64;
        }
    }

    public TimeSpan ProcessorTime => _process.TotalProcessorTime;

    /// <summary>An executable of a project that this one references, such as <c>batchsolver</c>.</summary>
    public static string Beside(string executable) => Path.Combine(AppContext.BaseDirectory, executable);

    public async Task<ChildProcess> ExitAsync(TimeSpan? deadline = null)
    {
        try
        {
            await _process.WaitForExitAsync().WaitAsync(deadline ?? Wait.Deadline);
            return this;
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"{_process.StartInfo.FileName} did not end. It said:\n{Error}");
        }
    }

    /// <summary>Waits for exit code 0, and returns the standard output.</summary>
    public async Task<string> SucceedAsync(TimeSpan? deadline = null) => (await ExitAsync(deadline)).ExitCode == 0
        ? Output
        : throw new InvalidOperationException($"{_process.StartInfo.FileName} ended with {ExitCode}:\n{Output}{Error}");

    public void Interrupt() => Signal(2);

    public void Kill() => Signal(9);

    public void Terminate() => Signal(15);

    public void Freeze() => Signal(OperatingSystem.IsLinux() ? 19 : 17);

    public void Thaw() => Signal(OperatingSystem.IsLinux() ? 18 : 19);

    public void Dispose()
    {
        Kill();
        _process.WaitForExit(Wait.Deadline);
    }

    private static void Append(StringBuilder text, string? line)
    {
        if (line is null) return;
        lock (text) text.Append(line).Append('\n');
    }

    private static string Read(StringBuilder text)
    {
        lock (text) return text.ToString();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);

    private void Signal(int signal)
    {
        if (!_process.HasExited) _ = SendSignal(_process.Id, signal);
    }
}
