using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using BatchSolver.Studies.Results;

namespace BatchSolver.Worker;

/// <summary>What a result has to say about where it was made, for its timing to mean anything.</summary>
internal static class Machine
{
    public static WorkerFacts Describe(int slots) => new(
        Name: $"{Environment.MachineName}:{Environment.ProcessId}",
        Machine: Environment.MachineName,
        Processor: BrandOfX86() ?? ModelOnLinux() ?? RuntimeInformation.ProcessArchitecture.ToString(),
        Runtime: $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}",
        Version: typeof(Machine).Assembly.GetName().Version!.ToString(3),
        slots,
        Cores: Environment.ProcessorCount);

    private static string? BrandOfX86()
    {
        const int HighestLeaf = unchecked((int)0x80000000), FirstBrandLeaf = HighestLeaf + 2;
        if (!X86Base.IsSupported || (uint)X86Base.CpuId(HighestLeaf, 0).Eax < unchecked((uint)FirstBrandLeaf + 2)) return null;

        int[] words = [.. Enumerable.Range(FirstBrandLeaf, 3).Select(leaf => X86Base.CpuId(leaf, 0))
            .SelectMany(r => new[] { r.Eax, r.Ebx, r.Ecx, r.Edx })];
        return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(words.AsSpan())).Trim('\0', ' ') is { Length: > 0 } brand ? brand : null;
    }

    // Arm's Linux has no model name, but the implementer and the part tell models apart as well.
    private static string? ModelOnLinux()
    {
        const string Path = "/proc/cpuinfo";
        if (!File.Exists(Path)) return null;
        string[] facts =
        [
            .. File.ReadLines(Path).TakeWhile(line => line.Length > 0).Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
                .Where(pair => pair is ["model name" or "CPU implementer" or "CPU part", _]).Select(pair => pair[1]),
        ];
        return facts.Length == 0 ? null : $"{RuntimeInformation.ProcessArchitecture} {string.Join(' ', facts)}";
    }
}
