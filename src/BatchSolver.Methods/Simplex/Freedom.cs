using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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

    /// <summary>How fast the variable can improve the objective; zero if it cannot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Gain(this Freedom freedom, double reducedCost) => freedom.Allows(-reducedCost) * Math.Abs(reducedCost);

    /// <summary>As <see cref="Allows"/> for four neighbours, as a mask. Directions up to the limit do not count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> AllowFour(ref Freedom first, Vector256<double> directions, Vector256<double> limit)
    {
        var packed = Vector256.Create((long)Unsafe.ReadUnaligned<uint>(ref Unsafe.As<Freedom, byte>(ref first)));
        Vector256<long> rise = Vector256.Create(1L, 1L << 8, 1L << 16, 1L << 24);
        Vector256<long> wanted = Vector256.ConditionalSelect(Vector256.IsNegative(directions).AsInt64(), rise + rise, rise);
        return Vector256.Equals(packed & wanted, wanted).AsDouble() & Vector256.GreaterThan(Vector256.Abs(directions), limit);
    }
}
