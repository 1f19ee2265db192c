using System.Runtime.CompilerServices;

namespace BatchSolver.Methods.Presolve;

/// <summary>A pair of bounds, either of which may be infinite.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public static Interval Free => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool HasLower => Lower > double.NegativeInfinity;

    public bool HasUpper => Upper < double.PositiveInfinity;

    public bool IsPoint => Lower == Upper;

    /// <summary>The directions in which a value can move for ever.</summary>
    public Interval Recession => new(HasLower ? 0 : Lower, HasUpper ? 0 : Upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator +(Interval left, Interval right) =>
        new(PresolveTolerances.Add(left.Lower, right.Lower), PresolveTolerances.Add(left.Upper, right.Upper));

    public static Interval operator -(Interval left, Interval right) => left + new Interval(-right.Upper, -right.Lower);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator *(Interval range, double factor) =>
        factor > 0 ? new(range.Lower * factor, range.Upper * factor) : new(range.Upper * factor, range.Lower * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator /(Interval range, double divisor) =>
        divisor > 0 ? new(range.Lower / divisor, range.Upper / divisor) : new(range.Upper / divisor, range.Lower / divisor);

    public static Interval Point(double value) => new(value, value);

    /// <summary>The bound met when moving in a direction.</summary>
    public double Toward(double direction) => direction > 0 ? Upper : Lower;

    public bool Blocks(double direction) => direction > 0 ? HasUpper : HasLower;

    public double Clamp(double value) => value < Lower ? Lower : value > Upper ? Upper : value;

    /// <summary>The part that lies within another interval; where they miss each other, this one's nearest end.</summary>
    public Interval Within(Interval other) => new(Clamp(other.Lower), Clamp(other.Upper));
}
