using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace BatchSolver.Testing;

internal static class Wait
{
    /// <summary>Generous, so that only a fault reaches it, however loaded the machine.</summary>
    public static TimeSpan Deadline { get; } = TimeSpan.FromMinutes(3);

    public static Task UntilAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        UntilAsync(() => Task.FromResult(condition()), what);

    public static async Task UntilAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (long began = Stopwatch.GetTimestamp(); !await condition(); await Task.Delay(50))
        {
            if (Stopwatch.GetElapsedTime(began) > Deadline) throw new TimeoutException($"Waited in vain for {what}");
        }
    }
}
