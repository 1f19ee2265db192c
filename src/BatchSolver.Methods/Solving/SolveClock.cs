using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BatchSolver.Methods;

/// <summary>Wall and processor time of one solve on one thread. It can be stopped and restarted around verification.</summary>
internal sealed partial class SolveClock
{
    private long _ticks, _startedAt;
    private double _cpuStartedAt;

    public SolveClock() => Start();

    public bool IsRunning { get; private set; }

    public double Seconds => (_ticks + (IsRunning ? Stopwatch.GetTimestamp() - _startedAt : 0)) / (double)Stopwatch.Frequency;

    public double CpuSeconds { get; private set; }

    public void Start()
    {
        IsRunning = true;
        _cpuStartedAt = ThreadCpuSeconds();
        _startedAt = Stopwatch.GetTimestamp();
    }

    public void Stop()
    {
        _ticks += Stopwatch.GetTimestamp() - _startedAt;
        CpuSeconds += ThreadCpuSeconds() - _cpuStartedAt;
        IsRunning = false;
    }

    // .NET reports processor time only for the whole process, which would mix a worker's slots.
    private static double ThreadCpuSeconds()
    {
        if (OperatingSystem.IsWindows())
            return GetThreadTimes(GetCurrentThread(), out _, out _, out long kernel, out long user) == 0 ? 0 : (kernel + user) * 1e-7;

        int threadClock = OperatingSystem.IsMacOS() ? 16 : 3;
        return ClockGetTime(threadClock, out TimeSpec time) != 0 ? 0 : time.Seconds + (time.Nanoseconds * 1e-9);
    }

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int ClockGetTime(int clock, out TimeSpec time);

    [LibraryImport("kernel32")]
    private static partial nint GetCurrentThread();

    [LibraryImport("kernel32")]
    private static partial int GetThreadTimes(nint thread, out long created, out long exited, out long kernel, out long user);

    private readonly record struct TimeSpec(nint Seconds, nint Nanoseconds);
}
