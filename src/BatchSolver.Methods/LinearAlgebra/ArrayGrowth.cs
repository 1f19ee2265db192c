namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>Growth of the arrays that hold factors.</summary>
internal static class ArrayGrowth
{
    /// <summary>As <see cref="Array.Resize"/>, but copies only the part in use and does not clear the rest.</summary>
    public static void Grow<T>(ref T[] array, int used, int capacity)
    {
        T[] grown = GC.AllocateUninitializedArray<T>(capacity);
        array.AsSpan(0, used).CopyTo(grown);
        array = grown;
    }
}
