using BatchSolver.Lp;
using BatchSolver.Methods.Simplex;

namespace BatchSolver.Methods.Tests.Simplex;

public class TableauTests
{
    [Fact]
    public void A_logical_replaces_a_dependent_column()
    {
        Tableau tableau = Start(ProblemFile.ReadText("min\n x + y\nst\n x + 2 y = 3\n 2 x + 4 y = 6\nend"));
        tableau.Substitute(0, 0, 3);
        tableau.Substitute(1, 1, 6);

        tableau.Refactor();
        tableau.ComputeValues();

        Assert.Single(tableau.Basis, variable => variable >= tableau.Form.Columns);
        Assert.Equal(3, tableau.ValueOf(0) + (2 * tableau.ValueOf(1)), 1e-12);
    }

    [Fact]
    public void The_crash_gives_a_regular_basis_with_few_logicals_of_equalities()
    {
        Tableau tableau = Start(ProblemRecipe.Parse("transport:variables=400").Generate());

        CrashBasis.Apply(tableau);
        int[] crashed = [.. tableau.Basis];
        tableau.Refactor();

        Assert.Equal(crashed, tableau.Basis);
        Assert.InRange(crashed.Count(variable => variable >= tableau.Form.Columns), 1, tableau.Form.Rows / 4);
    }

    [Fact]
    public void The_crash_breaks_a_chain_of_rows_that_would_multiply_values()
    {
        var builder = new LinearProgramBuilder();
        for (int j = 0; j < 200; j++) builder.AddVariable(null);
        builder.AddRow(null, 1, 1, [0], [1.0]);
        for (int j = 1; j < 200; j++) builder.AddRow(null, 1, 1, [j - 1, j], [5.0, 1.0]);
        Tableau tableau = Start(builder.Build());

        CrashBasis.Apply(tableau);
        tableau.Refactor();
        tableau.ComputeValues();

        Assert.InRange(tableau.Basis.Count(variable => variable < 200), 100, 200);
        Assert.All(tableau.Basics, basic => Assert.InRange(basic.Value, -1e7, 1e7));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(32)]
    [InlineData(1025)]
    [InlineData(5000)]
    public void The_merit_table_finds_the_first_greatest_merit(int size)
    {
        var random = new Random(size);
        var table = new MeritTable(size);
        var merits = new double[size];
        for (int step = 0; step < 300; step++)
        {
            int changed = step % 3 == 0 ? Math.Max(0, table.Best()) : random.Next(size);
            table.Set(changed, merits[changed] = random.Next(5));

            Assert.Equal(merits.Max() == 0 ? MeritTable.None : Array.IndexOf(merits, merits.Max()), table.Best());
        }
    }

    private static Tableau Start(LinearProgram problem)
    {
        var tableau = new Tableau(new StandardForm(problem, scale: false));
        tableau.StartFromLogicals([]);
        return tableau;
    }
}
