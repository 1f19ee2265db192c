using BatchSolver.Methods;

namespace BatchSolver.Peers;

/// <summary>Every method that commands and studies can name.</summary>
public static class AllMethods
{
    /// <summary>Our methods, then the peers. No native library is loaded and no process started until a peer solves.</summary>
    public static MethodCatalog Catalog { get; } = MethodCatalog.BuiltIn;
}
