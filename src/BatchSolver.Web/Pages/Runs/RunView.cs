using BatchSolver.Web.Browsing;

namespace BatchSolver.Web.Pages.Runs;

/// <summary>What the address of a run's page chooses.</summary>
/// <param name="Overlay">False to leave the other methods out of the charts.</param>
/// <param name="Name">Part of the names of the variables and rows to list.</param>
/// <param name="Nonzero">True to list only the variables that are not zero, and the rows whose dual or weight is not.</param>
/// <param name="Variables">The page of variables, from 1.</param>
/// <param name="Rows">The page of rows, from 1.</param>
public sealed record RunView(bool? Overlay = null, string? Name = null, bool? Nonzero = null, int? Variables = null, int? Rows = null)
{
    internal string Url(Guid study, long run) =>
        Links.With(
            Links.Run(study, run), ("overlay", Overlay == false ? "false" : null), ("name", Name),
            ("nonzero", Nonzero == true ? "true" : null),
            ("variables", Variables), ("rows", Rows));
}
