using BatchSolver.Storage;
using BatchSolver.Storage.Browsing;
using BatchSolver.Studies.Definition;
using BatchSolver.Web.Hosting;

namespace BatchSolver.Web.Browsing;

/// <summary>Finds what an address names, or refuses the request.</summary>
internal static class Lookups
{
    public static async Task<StoredResults> GetAsync(this StudyBrowser browser, Guid id, CancellationToken cancellation) =>
        await browser.FindAsync(id, cancellation) ?? throw new RefusalException(404, $"There is no study {id}. It may have been deleted.");

    public static PlannedRun GetPlanned(this StoredResults study, long run) => run >= 0 && run < study.Plan.RunCount
        ? study.Plan.Run(run)
        : throw new RefusalException(404, $"There is no run {run}: this study's runs are numbered from 0 to {study.Plan.RunCount - 1}.");

    public static async Task<RunDetail> GetRunAsync(this StoredResults study, long run, CancellationToken cancellation) =>
        await study.ReadRunAsync(study.GetPlanned(run).Index, cancellation)
        ?? throw new RefusalException(404, $"Run {run} has no result yet.");

    /// <summary>The choice that a query parameter names, in any letter case; null if it is empty.</summary>
    public static T? Choice<T>(string? text, string parameter)
        where T : struct, Enum
    {
        if (string.IsNullOrEmpty(text)) return null;
        string[] names = [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())];
        return names.Contains(text, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw new RefusalException(400, $"{parameter} cannot be '{text}'; choose from {string.Join(", ", names)}.");
    }

    public static int Within(int number, string parameter, int least, int most) =>
        number >= least && number <= most
            ? number
            : throw new RefusalException(400, $"{parameter} must be from {least:N0} to {most:N0}, not {number}.");
}
