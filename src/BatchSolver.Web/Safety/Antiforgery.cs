using System.Security.Cryptography;
using BatchSolver.Web.Hosting;

namespace BatchSolver.Web.Safety;

/// <summary>
/// Every form repeats a random cookie, which another site can neither read nor send. Unlike ASP.NET's tokens this needs no key on
/// disk, so a page that is open stays usable across a restart and between replicas.
/// </summary>
internal static class Antiforgery
{
    public const string Field = "antiforgery";

    private const string Cookie = "batchsolver-antiforgery";
    private const int Length = 32;

    /// <summary>The value for this browser's forms. Sets the cookie if it has none.</summary>
    public static string Issue(HttpContext http)
    {
        if (http.Request.Cookies[Cookie] is { Length: Length } known) return known;
        string fresh = RandomNumberGenerator.GetHexString(Length);
        http.Response.Cookies.Append(Cookie, fresh, Secrets.Cookie(http.Request));
        return fresh;
    }

    /// <summary>An endpoint filter that lets through only the forms of our own pages.</summary>
    public static async ValueTask<object?> RequireAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        HttpRequest request = call.HttpContext.Request;
        return request.Cookies[Cookie] is { Length: Length } cookie && request.HasFormContentType
            && Secrets.AreEqual(cookie, (await ReadAsync(request))[Field].ToString())
            ? await next(call)
            : throw new RefusalException(
                403, "This form did not come from the dashboard, or its cookie is gone. Reload the page and try again.");
    }

    private static async Task<IFormCollection> ReadAsync(HttpRequest request)
    {
        try
        {
            return await request.ReadFormAsync(request.HttpContext.RequestAborted);
        }
        catch (Exception malformed) when (malformed is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new RefusalException(400, $"The form cannot be read: {malformed.Message}");
        }
    }
}
