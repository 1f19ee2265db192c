using BatchSolver.Lp.Building;

namespace BatchSolver.Lp;

/// <summary>
/// Builds a problem in code, from expressions or from arrays. A call with a NaN, an infinite coefficient or a name that is taken
/// throws <see cref="ArgumentException"/> and changes nothing. A lower bound above its upper bound is allowed: it is infeasible.
/// </summary>
/// <example>
/// <code>
/// var model = new LinearProgramBuilder();
/// Variable chairs = model.AddVariable("chairs"), tables = model.AddVariable("tables", upper: 9);
/// model.Maximize(3 * chairs + 5 * tables);
/// model.AddRow("wood", chairs + 2 * tables &lt;= 8);
/// LinearProgram problem = model.Build();
/// </code>
/// </example>
public sealed class LinearProgramBuilder
{
    private readonly ProblemDraft _draft = new();
    private readonly List<(Variable Variable, double Coefficient)> _terms = [];

    /// <summary>The problem's name.</summary>
    public string Name { get => _draft.Name; set => _draft.Name = value ?? ""; }

    /// <summary>Whether to minimise, the default, or maximise.</summary>
    public ObjectiveSense Sense
    {
        get => _draft.Sense;
        set => _draft.Sense = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>The objective's constant term.</summary>
    public double ObjectiveConstant { get => _draft.Constant; set => _draft.Constant = Finite(value, "The objective's constant"); }

    /// <summary>Adds a variable, by default with no upper bound and a lower bound of 0.</summary>
    /// <param name="name">Its name; without one, x1, x2 and so on.</param>
    /// <param name="lower">Its lower bound, or negative infinity.</param>
    /// <param name="upper">Its upper bound, or positive infinity.</param>
    /// <param name="objective">Its coefficient in the objective.</param>
    public Variable AddVariable(string? name = null, double lower = 0, double upper = double.PositiveInfinity, double objective = 0)
    {
        CheckNew(_draft.Columns, "variable", name, lower, upper);
        return new Variable(this, _draft.AddColumn(name, lower, upper, Finite(objective, "An objective coefficient")));
    }

    /// <summary>Replaces the objective with one to minimise.</summary>
    public void Minimize(LinearExpression objective) => SetObjective(ObjectiveSense.Minimize, objective);

    /// <summary>Replaces the objective with one to maximise.</summary>
    public void Maximize(LinearExpression objective) => SetObjective(ObjectiveSense.Maximize, objective);

    /// <summary>Adds a row such as <c>x + 2 * y &lt;= 8</c> and returns its position. Without a name it is r1, r2 and so on.</summary>
    public int AddRow(string? name, Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        double constant = Expand(constraint.Expression);
        CheckNew(_draft.Rows, "row", name, constraint.Lower - constant, constraint.Upper - constant);

        int row = _draft.AddRow(name, constraint.Lower - constant, constraint.Upper - constant);
        foreach ((Variable variable, double coefficient) in _terms) _draft.Entries.Add(row, variable.Index, coefficient);
        return row;
    }

    /// <summary>
    /// Adds a row from the positions of its variables and their coefficients, and returns its position. Repeats are summed.
    /// </summary>
    public int AddRow(string? name, double lower, double upper, ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients)
    {
        CheckNew(_draft.Rows, "row", name, lower, upper);
        if (columns.Length != coefficients.Length)
        {
            throw new ArgumentException(
                $"There are {coefficients.Length} coefficients for {columns.Length} variables.", nameof(coefficients));
        }

        for (int k = 0; k < columns.Length; k++)
        {
            if ((uint)columns[k] >= _draft.Columns.Count)
                throw new ArgumentException($"There is no variable {columns[k]}.", nameof(columns));
            Finite(coefficients[k], "A coefficient");
        }

        int row = _draft.AddRow(name, lower, upper);
        for (int k = 0; k < columns.Length; k++) _draft.Entries.Add(row, columns[k], coefficients[k]);
        return row;
    }

    /// <summary>Gives the point from which methods start: a value for each variable, feasible or not.</summary>
    public void SetStart(ReadOnlySpan<double> values)
    {
        foreach (double value in values) Finite(value, "A start value");
        _draft.Start = values.ToArray();
    }

    /// <summary>The problem as it stands. The builder can go on to build a larger one.</summary>
    /// <exception cref="InvalidOperationException">The start does not have one value for each variable.</exception>
    /// <exception cref="OverflowException">A variable's repeated coefficients add up to infinity.</exception>
    public LinearProgram Build() =>
        _draft.Start.Length == 0 || _draft.Start.Length == _draft.Columns.Count
            ? _draft.Build()
            : throw new InvalidOperationException($"The start has {_draft.Start.Length} values for {_draft.Columns.Count} variables.");

    private void SetObjective(ObjectiveSense sense, LinearExpression objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        _draft.Constant = Expand(objective);
        _draft.Sense = sense;
        for (int j = 0; j < _draft.Objective.Count; j++) _draft.Objective[j] = 0;
        foreach ((Variable variable, double coefficient) in _terms) _draft.Objective[variable.Index] += coefficient;
    }

    private double Expand(LinearExpression expression)
    {
        _terms.Clear();
        double constant = expression.Expand(_terms);
        foreach ((Variable variable, double coefficient) in _terms)
        {
            if (variable.Owner != this) throw new ArgumentException("The expression holds a variable of another builder.");
            Finite(coefficient, "A coefficient");
        }

        return Finite(constant, "A constant term");
    }

    private static void CheckNew(NameTable names, string kind, string? name, double lower, double upper)
    {
        if (name is not null && string.IsNullOrWhiteSpace(name))
            throw new ArgumentException($"A {kind}'s name cannot be blank.", nameof(name));
        if (name is not null && names.Find(name) >= 0)
            throw new ArgumentException($"There is already a {kind} named '{name}'.", nameof(name));
        if (!(lower < double.PositiveInfinity)) throw new ArgumentException($"A {kind}'s lower bound cannot be {lower}.", nameof(lower));
        if (!(upper > double.NegativeInfinity)) throw new ArgumentException($"A {kind}'s upper bound cannot be {upper}.", nameof(upper));
    }

    private static double Finite(double value, string what) =>
        double.IsFinite(value) ? value : throw new ArgumentException($"{what} must be a finite number, not {value}.");
}
