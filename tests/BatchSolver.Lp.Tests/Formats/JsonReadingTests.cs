using static BatchSolver.Lp.Tests.Formats.Problems;

namespace BatchSolver.Lp.Tests.Formats;

public class JsonReadingTests
{
    [Theory]
    [InlineData("{'objective': [1, 2]}", "min 1x1 2x2")]
    [InlineData("// NaN's|{'Sense': 'MAX', /* ' */ 'objective': ['1.5',], 'constant': -2, 'start': null,}", "max 1.5x1 -2")]
    [InlineData(
        "{'matrix': [[1, 0], [3, 2]], 'rows': {'upper': [8, 12]}, 'objective': [3, 5]}", "min 3x1 5x2; r1: 1x1 ..8; r2: 3x1 2x2 ..12")]
    [InlineData(
        "{'objective': [0, 0], 'rows': {'lower': 1}, 'matrix': {'rows': [1, 0, 1], 'columns': [0, 1, 0], 'values': [1, 2, 3]}}",
        "min 0x1 0x2; r1: 2x2 1..; r2: 4x1 1..")]
    [InlineData(
        "{'objective': [1, 1], 'variables': {'names': ['NaN', 'Infinity b'], 'lower': null, 'upper': 4}}",
        "min 1NaN 1Infinity b; NaN: ..4; Infinity b: ..4")]
    [InlineData(
        "{'objective': [1, 1, 1], 'variables': {'lower': [-Infinity, '-inf', -1e30], 'upper': [Infinity, null, 1]}}",
        "min 1x1 1x2 1x3; x1: ..; x2: ..; x3: ..1")]
    public void Problems_are_read(string text, string expected) => AssertReads(text.Replace('\'', '"'), expected);

    [Theory]
    [InlineData("{|'objective': [1,|NaN]}", 3, "NaN")]
    [InlineData("{|'objective': ['nan']}", 2, "NaN")]
    [InlineData("{|'objective': [null]}", 2, "must be a number")]
    [InlineData("{|'objective': [1e999]}", 2, "infinite")]
    [InlineData("{|'objective': [1]", 2, "not valid JSON")]
    [InlineData("{'objective': [1]}|{}", 2, "not valid JSON")]
    [InlineData("{|'objectiv': [1]}", 2, "did you mean 'objective'")]
    [InlineData("{'objective': [1],|'objective': [2]}", 2, "twice")]
    [InlineData("{'objective': [1],|'sense': 'up'}", 2, "minimize or maximize")]
    [InlineData("{'objective': [1],|'sense': null}", 2, "must be a string")]
    [InlineData("{}", 1, "objective is missing")]
    [InlineData("{'objective': [1],|'variables': {'upper': [1, 2]}|}", 2, "2 elements for 1 variables")]
    [InlineData("{'objective': [1, 1],|'variables': {'names': ['a', 'a']}}", 2, "'a' twice")]
    [InlineData("{'objective': [1],|'variables': {'lower': [1e30]}}", 2, "cannot hold")]
    [InlineData("{'objective': [1], 'matrix': [[1]]}", 1, "no bounds")]
    [InlineData("{'objective': [1], 'rows': {'upper': [1]}}", 1, "matrix is missing")]
    [InlineData("{'objective': [1], 'rows': {'upper': [1]},|'matrix': [[1, 2]]}", 2, "1 by 2")]
    [InlineData("{'objective': [1], 'rows': {'upper': [1]}, 'matrix':|{'rows': [1], 'columns': [0], 'values': [1]}}", 2, "numbered from 0")]
    [InlineData("{'objective': [1], 'rows': {'upper': [1]}, 'matrix':|{'rows': [0], 'values': [1]}}", 2, "one of each")]
    [InlineData("{'objective': [1], 'rows': {'upper': 1}, 'matrix':|{'rows': [2000000000], 'columns': [0], 'values': [1]}}", 2, "limit")]
    public void Mistakes_are_refused_with_their_line(string text, int line, string cause) =>
        AssertRefuses(text.Replace('\'', '"'), line, cause);
}
