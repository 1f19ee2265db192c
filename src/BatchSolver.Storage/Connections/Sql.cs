using System.Globalization;

namespace BatchSolver.Storage.Connections;

/// <summary>A piece of SQL of our own making. Everything else in an interpolated statement becomes a parameter.</summary>
internal sealed record Sql(string Text)
{
    public static Sql List(IEnumerable<long> numbers) =>
        new(string.Join(',', numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)).DefaultIfEmpty("NULL")));

    public override string ToString() => Text;
}
