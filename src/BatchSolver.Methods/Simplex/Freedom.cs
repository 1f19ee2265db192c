using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.Simplex;

/// <summary>The ways in which a variable outside the basis can move.</summary>
[Flags]
internal enum Freedom : byte
{
    /// <summary>Basic, or fixed.</summary>
    None = 0,

    /// <summary>At its lower bound.</summary>
    Rise = 1,

    /// <summary>At its upper bound.</summary>
    Fall = 2,

    /// <summary>Between its bounds: a free variable, or one that is still where the start put it.</summary>
    Both = Rise | Fall,
}

/// <summary>Tests of <see cref="Freedom"/> without a branch, as the signs in a row follow no pattern.</summary>
internal static class FreedomTests
{
    /// <summary>1 if the variable can move the way that the sign of the direction points, else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Allows(this Freedom freedom, double direction) =>
        ((int)freedom >> (int)(BitConverter.DoubleToInt64Bits(direction) >>> 63)) & 1;
}
