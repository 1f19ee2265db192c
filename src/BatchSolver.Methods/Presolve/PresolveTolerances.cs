namespace BatchSolver.Methods.Presolve;

/// <summary>Presolve sees the unscaled problem, so all that it decides by is relative to the numbers involved.</summary>
internal static class PresolveTolerances
{
    /// <summary>A difference this small beside its operands is rounding, and stands for zero.</summary>
    public const double Cancellation = 1e-14;

    /// <summary>Two computed quantities this close are equal.</summary>
    public const double Equality = 1e-12;

    /// <summary>A row that can be met to this share of its terms is feasible.</summary>
    public const double Feasibility = 1e-9;

    /// <summary>The one absolute figure: presolve leaves a smaller violation to the method, which judges it after scaling.</summary>
    public const double ClearViolation = 1e-6;

    /// <summary>A pivot must be this share of the largest entry in its row or its column, which bounds the growth of entries.</summary>
    public const double Pivot = 1e-2;

    /// <summary>A bound this far out may stand for infinity, and a variable that is sent there swamps its rows.</summary>
    public const double HugeBound = 1e9;

    /// <summary>The sum, or zero where only rounding is left of it.</summary>
    public static double Add(double left, double right) => Snap(left + right, Math.Abs(right));

    /// <summary>The value, or zero where it is only the rounding of terms of this size.</summary>
    public static double Snap(double value, double terms) => Math.Abs(value) < Cancellation * terms ? 0 : value;
}
