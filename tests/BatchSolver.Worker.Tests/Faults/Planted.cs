namespace BatchSolver.Worker.Tests;

internal static class Planted
{
    /// <summary>
    /// A study's entry for small problems whose optima are known, so that the audit can tell a right result from a wrong one.
    /// </summary>
    public static string Seeds(int first, int last) =>
        $$"""{ "generate": "planted", "variables": 6, "constraints": 30, "seeds": "{{first}}-{{last}}" }""";
}
