using BatchSolver.Web.Hosting;

namespace BatchSolver.Web.Safety;

/// <summary>Where a token is set, refuses every request without it, but for the sign-in form and its styles.</summary>
internal sealed class TokenGuard(RequestDelegate next, AccessToken token)
{
    /// <summary>Marks an endpoint that needs no token.</summary>
    public static object Open { get; } = new();

    public Task InvokeAsync(HttpContext http) => http.GetEndpoint()?.Metadata.Contains(Open) == true || token.Admits(http.Request)
        ? next(http)
        : throw new RefusalException(401, "This server needs its token: send the header 'Authorization: Bearer TOKEN'.");
}
