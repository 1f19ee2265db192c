using System.Security.Cryptography;
using System.Text;

namespace BatchSolver.Web.Safety;

internal static class Secrets
{
    /// <summary>Takes the same time wherever the two differ, and whatever their lengths.</summary>
    public static bool AreEqual(string left, string right) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(left)), SHA256.HashData(Encoding.UTF8.GetBytes(right)));

    /// <summary>A cookie that scripts cannot read and that other sites' forms do not carry.</summary>
    public static CookieOptions Cookie(HttpRequest request, TimeSpan? life = null) => new()
    {
        HttpOnly = true,
        SameSite = SameSiteMode.Lax,
        Secure = request.Headers["X-Forwarded-Proto"] == "https",
        MaxAge = life,
    };
}
