using System.ComponentModel;
using BatchSolver.Lp;
using BatchSolver.Storage.Browsing;
using BatchSolver.Web.Hosting;
using Microsoft.AspNetCore.Mvc;

namespace BatchSolver.Web.Browsing;

/// <summary>A list of runs as its address spells it, the same for the page and the API.</summary>
public sealed record RunFilter(
    [property: FromQuery(Name = "search"), Description("Words of the problem's label, a method or a status; 'seed 7' picks a seed.")]
    string? Search = null,
    [property: FromQuery(Name = "method"), Description("One of the study's methods, with its options.")]
    string? Method = null,
    [property: FromQuery(Name = "status"), Description("A status, or 'unsolved' for all that are no answer.")]
    string? Status = null,
    [property: FromQuery(Name = "sort"), Description("run, seconds, iterations, updates or objective; with a leading '-', descending.")]
    string? Sort = null,
    [property: FromQuery(Name = "after"), Description("The 'next' of the page before.")]
    long? After = null,
    [property: FromQuery(Name = "before"), Description("The 'previous' of the page after.")]
    long? Before = null,
    [property: FromQuery(Name = "limit"), Description("The runs on a page: 50 unless given, and at most 1,000.")]
    int? Limit = null)
{
    internal const string Unsolved = "unsolved";

    internal static IEnumerable<string> StatusNames => Enum.GetValues<SolveStatus>().Select(status => status.ToText());

    internal bool Narrows => !string.IsNullOrWhiteSpace($"{Search}{Method}{Status}");

    internal RunFilter FirstPage => this with { After = null, Before = null };

    internal RunQuery ToQuery() => new()
    {
        Search = Search ?? "",
        Method = Method is "" ? null : Method,
        Statuses = Statuses(),
        Order = Lookups.Choice<RunOrder>(Sort?.TrimStart('-'), "sort") ?? RunOrder.Run,
        Descending = Sort is ['-', ..],
        After = After,
        Before = Before,
        Limit = Lookups.Within(Limit ?? 50, "limit", 1, 1000),
    };

    internal string Url(Guid study) => Links.With(
        $"{Links.Study(study)}/runs", ("search", Search), ("method", Method), ("status", Status), ("sort", Sort), ("after", After),
        ("before", Before), ("limit", Limit));

    private SolveStatus[] Statuses() => Status switch
    {
        null or "" => [],
        Unsolved => [.. Enum.GetValues<SolveStatus>().Where(status => !status.IsAnswer())],
        _ when SolveStatuses.TryParse(Status, out SolveStatus status) => [status],
        _ => throw new RefusalException(400, $"status cannot be '{Status}'; choose from {string.Join(", ", StatusNames)}, {Unsolved}."),
    };
}
