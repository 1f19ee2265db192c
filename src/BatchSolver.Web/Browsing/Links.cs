using System.Globalization;

namespace BatchSolver.Web.Browsing;

/// <summary>The dashboard's addresses.</summary>
internal static class Links
{
    public static string Study(Guid id) => $"/studies/{id}";

    public static string Run(Guid study, long run) => $"{Study(study)}/runs/{run}";

    /// <summary>A path with those query parameters that have a value.</summary>
    public static string With(string path, params (string Name, object? Value)[] parameters) => path + QueryString.Create(parameters
        .Select(parameter => KeyValuePair.Create(parameter.Name, Convert.ToString(parameter.Value, CultureInfo.InvariantCulture)))
        .Where(parameter => !string.IsNullOrEmpty(parameter.Value)));

    /// <summary>The address if it is a path on this site, and otherwise the front page.</summary>
    public static string Local(string? url) =>
        url is ['/', not '/', ..] && url.All(letter => letter is > ' ' and <= '~' and not '\\') ? url : "/";
}
