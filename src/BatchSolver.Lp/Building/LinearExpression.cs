namespace BatchSolver.Lp;

/// <summary>
/// An immutable sum of variables times numbers, plus a constant, such as <c>3 * x - y + 2</c>. Every operator takes constant
/// time, so a long sum can be built with <c>+=</c>.
/// </summary>
public class LinearExpression
{
    // The expression is constant + factor·left + right.
    private readonly double _constant, _factor;
    private readonly LinearExpression? _left, _right;

    private protected LinearExpression(
        double constant = 0, double factor = 0, LinearExpression? left = null, LinearExpression? right = null) =>
        (_constant, _factor, _left, _right) = (constant, factor, left, right);

    /// <summary>A constant as an expression.</summary>
    public static implicit operator LinearExpression(double constant) => new(constant);

    /// <summary>The sum.</summary>
    public static LinearExpression operator +(LinearExpression left, LinearExpression right) => new(0, 1, Given(right), Given(left));

    /// <summary>The difference.</summary>
    public static LinearExpression operator -(LinearExpression left, LinearExpression right) => new(0, -1, Given(right), Given(left));

    /// <summary>The negative.</summary>
    public static LinearExpression operator -(LinearExpression expression) => -1 * expression;

    /// <summary>A multiple.</summary>
    public static LinearExpression operator *(double factor, LinearExpression expression) => new(0, factor, Given(expression));

    /// <summary>A multiple.</summary>
    public static LinearExpression operator *(LinearExpression expression, double factor) => factor * expression;

    /// <summary>A fraction.</summary>
    public static LinearExpression operator /(LinearExpression expression, double divisor) => 1 / divisor * expression;

    /// <summary>The constraint that the left side is at most the right.</summary>
    public static Constraint operator <=(LinearExpression left, LinearExpression right) => Compare(left, right, below: true, above: false);

    /// <summary>The constraint that the left side is at least the right.</summary>
    public static Constraint operator >=(LinearExpression left, LinearExpression right) => Compare(left, right, below: false, above: true);

    /// <summary>The sum of any number of expressions.</summary>
    public static LinearExpression Sum(IEnumerable<LinearExpression> terms) =>
        terms.Aggregate(new LinearExpression(), (sum, term) => sum + term);

    /// <summary>The constraint that this equals another expression or a number.</summary>
    public Constraint EqualTo(LinearExpression other) => Compare(this, other, below: false, above: false);

    /// <summary>The constraint that this lies between two numbers.</summary>
    public Constraint Between(double lower, double upper) => new(this, lower, upper);

    /// <summary>Appends the terms, a variable as often as it occurs, and returns the constant.</summary>
    internal double Expand(List<(Variable Variable, double Coefficient)> terms)
    {
        double constant = 0;
        var pending = new Stack<(LinearExpression, double)>();
        pending.Push((this, 1));
        while (pending.TryPop(out (LinearExpression Node, double Weight) next))
        {
            (LinearExpression node, double weight) = next;
            if (node is Variable variable) terms.Add((variable, weight));
            if (node._constant != 0) constant += weight * node._constant;
            if (node._left is not null) pending.Push((node._left, weight * node._factor));
            if (node._right is not null) pending.Push((node._right, weight));
        }

        return constant;
    }

    private static Constraint Compare(LinearExpression left, LinearExpression right, bool below, bool above)
    {
        // A bare number becomes the bound itself, so that it may be infinite.
        bool isNumber = Given(right) is not Variable && right._left is null;
        double bound = isNumber ? right._constant : 0;
        return new(isNumber ? Given(left) : left - right, below ? double.NegativeInfinity : bound, above ? double.PositiveInfinity : bound);
    }

    private static LinearExpression Given(LinearExpression expression) => expression ?? throw new ArgumentNullException(nameof(expression));
}

/// <summary>A variable of one <see cref="LinearProgramBuilder"/>.</summary>
public sealed class Variable : LinearExpression
{
    internal Variable(LinearProgramBuilder owner, int index) => (Owner, Index) = (owner, index);

    /// <summary>The variable's position in the problem and in its answers.</summary>
    public int Index { get; }

    internal LinearProgramBuilder Owner { get; }
}

/// <summary>Bounds on an expression, made with <c>&lt;=</c>, <c>&gt;=</c>, <c>EqualTo</c> or <c>Between</c>.</summary>
public sealed class Constraint
{
    internal Constraint(LinearExpression expression, double lower, double upper) => (Expression, Lower, Upper) = (expression, lower, upper);

    internal LinearExpression Expression { get; }

    internal double Lower { get; }

    internal double Upper { get; }
}
