using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace BatchSolver.Web.Safety;

/// <summary>
/// The shared secret. Programs send it as a bearer token; a browser trades it for a cookie that is signed with it, so that a session
/// outlives a restart, holds on every replica, and ends when the token changes.
/// </summary>
internal sealed class AccessToken(DashboardSettings settings)
{
    private static readonly TimeSpan SessionLength = TimeSpan.FromDays(30);

    public bool IsRequired => settings.Token is not null;

    public bool Admits(HttpRequest request) =>
        !IsRequired
        || (request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var token]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) && Matches(token))
        || (request.Cookies[CookieName(request)]?.Split('.') is [var until, var signature]
            && long.TryParse(until, CultureInfo.InvariantCulture, out long seconds) && seconds > DateTimeOffset.UtcNow.ToUnixTimeSeconds()
            && Secrets.AreEqual(signature, Sign(until)));

    public bool Matches(string token) => settings.Token is { } expected && Secrets.AreEqual(token.Trim(), expected);

    public void SignIn(HttpContext http)
    {
        string until = DateTimeOffset.UtcNow.Add(SessionLength).ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        http.Response.Cookies.Append(CookieName(http.Request), $"{until}.{Sign(until)}", Secrets.Cookie(http.Request, SessionLength));
    }

    public static void SignOut(HttpContext http) => http.Response.Cookies.Delete(CookieName(http.Request));

    // Browsers share cookies between the ports of a host.
    private static string CookieName(HttpRequest request) => $"batchsolver-session-{request.Host.Port ?? 0}";

    private string Sign(string until) =>
        Convert.ToHexStringLower(
            HMACSHA256.HashData(Encoding.UTF8.GetBytes(settings.Token!), Encoding.UTF8.GetBytes($"session until {until}")));
}
