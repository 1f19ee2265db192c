namespace BatchSolver.Methods.Tests;

/// <summary>The ways in which the built-in methods can be run.</summary>
internal static class Variants
{
    public static TheoryData<string> Methods => [.. MethodCatalog.BuiltIn.Methods.Select(method => method.Name)];

    /// <summary>Every method with every engine or pricing rule that it offers.</summary>
    public static TheoryData<string> Engines =>
        [.. MethodCatalog.BuiltIn.Methods.SelectMany(method => Crossed(method.Name, "engine", "pricing"))];

    /// <summary>The variant with each combination of the values of those of these options that it has.</summary>
    public static IEnumerable<string> Crossed(string variant, params string[] keys) =>
        MethodCatalog.BuiltIn.Parse(variant).Method.Options
            .Where(option => keys.Contains(option.Key) && !variant.Contains($"{option.Key}=", StringComparison.Ordinal))
            .Aggregate<MethodOption, IEnumerable<string>>(
                [variant],
                (variants, option) => variants.SelectMany(text => option.Values.Select(value => With(text, $"{option.Key}={value}"))));

    public static string With(string variant, string setting) => $"{variant}{(variant.Contains(':', StringComparison.Ordinal) ? ',' : ':')}{setting}";
}
