using System.Globalization;
using static BatchSolver.Lp.Tests.Formats.Problems;

namespace BatchSolver.Lp.Tests.Formats;

public class RoundTripTests
{
    [Theory]
    [InlineData(ProblemFormat.Mps)]
    [InlineData(ProblemFormat.Lp)]
    [InlineData(ProblemFormat.Json)]
    public void Writing_then_reading_keeps_every_name_and_bit(ProblemFormat format)
    {
        for (int seed = 0; seed < 1500; seed++)
        {
            LinearProgram problem = RandomProblems.Create(seed, RandomProblems.TrickyNames);
            LinearProgram read = ProblemFile.ReadBytes(Write(problem, format, new WriteOptions { OnWarning = Assert.Fail }));
            Assert.Equal((problem.Name, Spell(problem)), (read.Name, Spell(read)));
        }
    }

    [Theory]
    [InlineData(ProblemFormat.Mps)]
    [InlineData(ProblemFormat.Lp)]
    public void Names_that_a_format_cannot_spell_change_and_nothing_else_does(ProblemFormat format)
    {
        for (int seed = 0; seed < 500; seed++)
        {
            LinearProgram problem = RandomProblems.Create(seed, RandomProblems.IllegalNames);
            var warnings = new List<string>();
            LinearProgram read = ProblemFile.ReadBytes(Write(problem, format, new WriteOptions { OnWarning = warnings.Add }));
            Assert.Equal(Spell(Unnamed(problem)), Spell(Unnamed(read)));
            Assert.Equal(Spell(problem) != Spell(read), warnings.Count == 1);
        }
    }

    [Fact]
    public void Only_json_keeps_the_start_and_the_others_say_so()
    {
        LinearProgram problem = ProblemRecipe.Parse("chebyshev:variables=3,constraints=6").Generate();
        Assert.Equal([0, 0, 5], ProblemFile.ReadBytes(Write(problem, ProblemFormat.Json)).Start.ToArray());

        var warnings = new List<string>();
        Write(problem, ProblemFormat.Lp, new WriteOptions { OnWarning = warnings.Add });
        Assert.Contains("start point", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_row_with_crossed_bounds_is_refused_by_mps_alone()
    {
        LinearProgram problem = ProblemFile.ReadText("min x st c: 5 <= x <= 3 end");
        Assert.Equal("min 1x; c: 1x 5..3", Spell(ProblemFile.ReadBytes(Write(problem, ProblemFormat.Lp))));
        Assert.Throws<NotSupportedException>(() => Write(problem, ProblemFormat.Mps));
    }

    [Theory]
    [InlineData("p.mps", 'N')]
    [InlineData("p.LP", 'M')]
    [InlineData("p.json", '{')]
    [InlineData("p.lp.gz", '\u001F')]
    public void The_extension_chooses_format_and_packing(string name, char first)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, name);
        ProblemFile.Write(ProblemFile.ReadText("max 2 x st c: x <= 4 end"), path);
        Assert.Equal((first, "max 2x; c: 1x ..4"), ((char)File.ReadAllBytes(path)[0], Spell(ProblemFile.Read(path))));
        folder.Delete(recursive: true);
    }

    [Fact]
    public void Numbers_are_read_to_the_same_bit_as_by_the_runtime()
    {
        var random = new Random(1);
        for (int k = 0; k < 50_000; k++)
        {
            string digits = random.NextInt64((long)Math.Pow(10, random.Next(1, 19))).ToString(CultureInfo.InvariantCulture);
            string text = digits.Insert(random.Next(digits.Length + 1), ".");
            Assert.True(Lp.Formats.NumberText.TryParse(text, out double value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    [Fact]
    public void Small_Netlib_problems_survive_every_format()
    {
        string[] paths = [.. Directory.GetFiles(TestData.Require("netlib")).Where(path => new FileInfo(path).Length < 20_000)];
        Assert.NotEmpty(paths);
        foreach (LinearProgram problem in paths.Select(path => ProblemFile.Read(path)))
        {
            string expected = Spell(Unnamed(problem));
            foreach (ProblemFormat format in Enum.GetValues<ProblemFormat>())
                Assert.Equal(expected, Spell(Unnamed(ProblemFile.ReadBytes(Write(problem, format)))));
        }
    }

    private static LinearProgram Unnamed(LinearProgram problem) => new(
        problem.Sense, [.. problem.Objective], problem.Matrix,
        [.. problem.ColumnLower], [.. problem.ColumnUpper], [.. problem.RowLower], [.. problem.RowUpper])
    {
        ObjectiveConstant = problem.ObjectiveConstant,
    };
}
