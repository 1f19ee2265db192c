using BatchSolver.Web.Hosting;

namespace BatchSolver.Web.Safety;

/// <summary>Keeps other sites from making a browser read from the dashboard or act on it.</summary>
internal sealed class SiteGuard(RequestDelegate next, DashboardSettings settings)
{
    // Plotly sets styles inline, and draws its downloads through data and blob URLs.
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static void SetHeaders(HttpResponse response)
    {
        IHeaderDictionary headers = response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.XFrameOptions) = (ContentPolicy, "nosniff", "DENY");
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"], headers.CacheControl) =
            ("same-origin", "same-origin", "no-store");
    }

    public Task InvokeAsync(HttpContext http)
    {
        SetHeaders(http.Response);
        HttpRequest request = http.Request;

        // A site can point its own name at 127.0.0.1. Where a token is set, that name has no cookie, so any name will do.
        if (settings.Token is null && !ListenAddresses.IsLoopback(request.Host.Host))
            throw new RefusalException(400, "Without a token the dashboard answers only to localhost. Set BATCHSOLVER_TOKEN to use another name.");
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) && IsFromAnotherSite(request))
            throw new RefusalException(403, "This request came from another site, and was not carried out.");
        return next(http);
    }

    // Browsers send one of these two headers with every such request, and pages cannot forge them. Programs send neither.
    private static bool IsFromAnotherSite(HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"] is [{ } site]) return site is not ("same-origin" or "none");
        return request.Headers.Origin.Count > 0
            && !(Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out Uri? origin)
                && origin.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));
    }
}
