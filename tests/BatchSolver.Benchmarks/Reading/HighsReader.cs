using System.Runtime.InteropServices;
using BatchSolver.Peers;

namespace BatchSolver.Benchmarks;

/// <summary>HiGHS's own MPS reader, with its output off.</summary>
internal sealed class HighsReader : IDisposable
{
    private static readonly nint Library = SolverLibraries.Resolve(SolverLibraries.Highs, typeof(SolverLibraries).Assembly, null);

    private readonly nint _highs = Function<Create>("Highs_create")();
    private readonly ReadModel _read = Function<ReadModel>("Highs_readModel");

    public HighsReader() => Function<SetOption>("Highs_setBoolOptionValue")(_highs, "output_flag", 0);

    private delegate nint Create();

    private delegate void Destroy(nint highs);

    private delegate int SetOption(nint highs, [MarshalAs(UnmanagedType.LPUTF8Str)] string option, int value);

    private delegate int ReadModel(nint highs, [MarshalAs(UnmanagedType.LPUTF8Str)] string path);

    public void Read(string path)
    {
        if (_read(_highs, path) < 0) throw new InvalidOperationException($"HiGHS cannot read {path}.");
    }

    public void Dispose() => Function<Destroy>("Highs_destroy")(_highs);

    private static T Function<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(Library, name));
}
