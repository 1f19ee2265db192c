using System.Reflection;
using System.Runtime.InteropServices;

namespace BatchSolver.Peers;

/// <summary>Finds the C libraries of HiGHS and CLP among the native files of OR-Tools, whose names carry a version.</summary>
internal static class SolverLibraries
{
    public const string Highs = "highs";
    public const string Clp = "Clp";

    private static int s_isRegistered;

    public static void Register()
    {
        if (Interlocked.Exchange(ref s_isRegistered, 1) == 0) NativeLibrary.SetDllImportResolver(typeof(SolverLibraries).Assembly, Resolve);
    }

    public static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        if (name is not (Highs or Clp)) return 0;
        string file = OperatingSystem.IsWindows() ? $"{name}.dll" : OperatingSystem.IsMacOS() ? $"lib{name}.1.dylib" : $"lib{name}.so.1";
        return NativeLibrary.Load(file, assembly, searchPath);
    }
}
