namespace BatchSolver.Methods.LinearAlgebra;

/// <summary>Growth of the arrays that hold factors.</summary>
internal static class ArrayGrowth
{
    /// <summary>Twice what is needed, so that growing takes linear time in all.</summary>
    public static int Capacity(int needed) => (int)Math.Min(Array.MaxLength, (2L * needed) + 64);

    /// <summary>As <see cref="Array.Resize"/>, but copies only the part in use and does not clear the rest.</summary>
    public static void Grow<T>(ref T[] array, int used, int capacity)
    {
        T[] grown = GC.AllocateUninitializedArray<T>(capacity);
        array.AsSpan(0, used).CopyTo(grown);
        array = grown;
    }
}
