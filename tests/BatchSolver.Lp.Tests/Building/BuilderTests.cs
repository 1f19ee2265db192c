using static BatchSolver.Lp.Tests.Formats.Problems;

namespace BatchSolver.Lp.Tests.Building;

public class BuilderTests
{
    [Fact]
    public void Expressions_become_rows_and_an_objective()
    {
        var model = new LinearProgramBuilder();
        Variable x = model.AddVariable("x", objective: 9), y = model.AddVariable("y", double.NegativeInfinity, 4);
        model.Maximize((3 * x) + (y * 5) + 7);
        model.AddRow("a", (2 * (x + y)) - (x / 2) + 1 <= 8);
        model.AddRow("b", x >= -y + 3);
        model.AddRow(null, (x - x + y).EqualTo(2));
        model.AddRow("d", (x + 1).Between(0, 5));
        model.AddRow("e", 3 <= x);
        model.AddRow("f", y <= double.PositiveInfinity);
        model.AddRow("g", 1, 2, [1, 0, 1], [1, 2, 3]);

        Assert.Equal(
            "max 3x 5y +7; a: 1.5x 2y ..7; b: 1x 1y 3..; r3: 1y =2; d: 1x -1..4; e: -1x ..-3; f: 1y ..; g: 2x 4y 1..2; y: ..4",
            Spell(model.Build()));
    }

    [Fact]
    public void A_long_sum_needs_no_deep_stack()
    {
        var model = new LinearProgramBuilder();
        model.AddRow(null, LinearExpression.Sum(Enumerable.Range(0, 200_000).Select(_ => model.AddVariable())) <= 1);
        Assert.Equal(200_000, model.Build().NonzeroCount);
    }

    [Fact]
    public void A_refused_call_changes_nothing()
    {
        var model = new LinearProgramBuilder();
        Variable x = model.AddVariable("x", objective: 1), foreign = new LinearProgramBuilder().AddVariable();
        model.AddRow("c", x <= 1);
        Action[] mistakes =
        [
            () => model.AddVariable("x"), () => model.AddVariable(" "), () => model.AddVariable(lower: double.NaN),
            () => model.AddVariable(upper: double.NegativeInfinity), () => model.AddVariable(objective: double.PositiveInfinity),
            () => model.AddRow("c", x <= 2), () => model.AddRow("d", x <= double.NaN), () => model.AddRow("d", x + (double.NaN * x) <= 1),
            () =>
                model.AddRow("d", x + foreign <= 1), () => model.AddRow("d", 0, 1, [0, 1], [1, 1]), () => model.AddRow("d", 0, 1, [0], []),
            () => model.Maximize(x / 0), () => model.ObjectiveConstant = double.NaN, () => model.SetStart([double.NaN]),
        ];

        Assert.All(mistakes, mistake => Assert.Throws<ArgumentException>(mistake));
        Assert.Equal("min 1x; c: 1x ..1", Spell(model.Build()));
    }

    [Fact]
    public void A_built_problem_does_not_change_with_its_builder()
    {
        var model = new LinearProgramBuilder();
        Variable x = model.AddVariable(objective: 1);
        model.SetStart([2]);
        LinearProgram first = model.Build();
        model.Maximize(2 * x);
        model.AddRow(null, x + model.AddVariable() <= 1);

        Assert.Throws<InvalidOperationException>(model.Build);
        Assert.Equal(("min 1x1", 2), (Spell(first), first.Start.Span[0]));
    }
}
