namespace BatchSolver.Lp.Tests.Formats;

public class NetlibReadingTests
{
    [Fact]
    public void Every_Netlib_problem_has_its_published_size()
    {
        string[][] table = [.. File.ReadLines(TestData.Require("expected.tsv")).Skip(1).Select(line => line.Split('\t'))];
        Assert.NotEmpty(table);
        Assert.All(table, row =>
        {
            LinearProgram problem = ProblemFile.Read(TestData.Require(row[0]));
            Assert.Equal(string.Join(' ', row[3..6]), $"{problem.RowCount} {problem.ColumnCount} {problem.NonzeroCount}");
        });
    }
}
