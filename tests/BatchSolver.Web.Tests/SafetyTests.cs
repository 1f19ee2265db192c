using System.Net;
using BatchSolver.Methods;
using BatchSolver.Web.Browsing;

namespace BatchSolver.Web.Tests;

public sealed class SafetyTests
{
    private const string Token = "a long and secret token", Form = "application/x-www-form-urlencoded";

    // No host is built or started here, so nothing listens on these addresses.
    [Theory]
    [InlineData("http://0.0.0.0:5080", "needs a token")]
    [InlineData("http://[::]:5080", "needs a token")]
    [InlineData("http://*:5080", "needs a token")]
    [InlineData("http://0:5080", "needs a token")]
    [InlineData("http://localhost.example:5080", "needs a token")]
    [InlineData("http://localhost:5080;http://+:5081", "needs a token")]
    [InlineData("https://localhost:5080", "reverse proxy")]
    [InlineData("http://localhost:99999", "not an address")]
    [InlineData("http://localhost:5080/path", "not an address")]
    [InlineData("", "no address")]
    public void Without_a_token_only_loopback_is_listened_on(string urls, string cause) => Assert.Contains(
        cause, Assert.Throws<FormatException>(() => Dashboard.CreateBuilder(new DashboardSettings(MethodCatalog.BuiltIn) { Urls = urls }))
            .Message, StringComparison.Ordinal);

    [Fact]
    public async Task The_token_guards_pages_and_api_alike()
    {
        await using Site site = await Site.StartAsync(settings => settings with { Token = Token }, works: false);
        (string, string) bearer = ("Authorization", $"Bearer {Token}");
        string study = $"/studies/{(await site.Store.SubmitAsync(Samples.Tangent(1, more: "name: private"))).Id}";
        string forged =
            $"batchsolver-session-{new Uri(site.Url).Port}={DateTimeOffset.UtcNow.AddDays(1).ToUnixTimeSeconds()}.{new string('0', 64)}";

        string[] paths =
        [
            "/", "/workers", study, $"{study}/runs", "/api/studies", $"/API{study}", $"/api{study}/runs.csv", "/api/openapi.json",
            "/openapi/v1.json",
        ];
        foreach (string path in paths)
        {
            Assert.Equal(HttpStatusCode.OK, await site.SendAsync("GET", path, headers: bearer).StatusAsync());
            (string, string)[] guesses =
            [
                ("Accept", "*/*"), ("Authorization", "Bearer "), ("Authorization", $"Bearer {Token[..^1]}"), ("Cookie", forged),
            ];
            foreach ((string, string) wrong in guesses)
            {
                using HttpResponseMessage response = await site.SendAsync("GET", path, headers: wrong);
                Assert.Equal(HttpStatusCode.Unauthorized, response.StatusCode);
                Assert.DoesNotContain("private", await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
            }
        }

        await site.SendAsync("POST", "/api/studies", Samples.Tangent(1)).JsonAsync(HttpStatusCode.Unauthorized);
        await site.SendAsync("DELETE", $"/api{study}").JsonAsync(HttpStatusCode.Unauthorized);
        Assert.Single((await site.SendAsync("GET", "/api/studies", headers: [bearer, ("Host", "dashboard.example")]).JsonAsync()).AsArray());
    }

    [Fact]
    public async Task Requests_that_another_site_could_cause_change_nothing()
    {
        await using Site site = await Site.StartAsync(works: false);
        string study = await site.SubmitAsync(Samples.Tangent(1)), secret = new('A', 32);
        (string, string) cookie = ("Cookie", $"batchsolver-antiforgery={secret}");

        await site.SendAsync("GET", "/api/studies", headers: ("Host", "rebound.example")).JsonAsync(HttpStatusCode.BadRequest);
        (string, string)[] signs =
        [
            ("Origin", "http://other.example"), ("Origin", "null"), ("Origin", "http://127.0.0.1:1"), ("Sec-Fetch-Site", "same-site"),
        ];
        foreach ((string, string) foreign in signs)
        {
            await site.SendAsync("POST", $"/api{study}/cancel", headers: foreign).JsonAsync(HttpStatusCode.Forbidden);
            Assert.Equal(
                HttpStatusCode.Forbidden,
                await site.SendAsync("POST", $"{study}/cancel", $"antiforgery={secret}", Form, cookie, foreign).StatusAsync());
        }

        await site.SendAsync("POST", "/api/studies", Samples.Tangent(1), "text/plain").JsonAsync(HttpStatusCode.UnsupportedMediaType);
        Assert.Equal(HttpStatusCode.Forbidden, await site.SendAsync("POST", $"{study}/cancel", $"antiforgery={secret}", Form).StatusAsync());
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await site.SendAsync("POST", $"{study}/cancel", $"antiforgery={new string('B', 32)}", Form, cookie).StatusAsync());
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await site.SendAsync("GET", $"{study}/cancel").StatusAsync());
        Assert.Equal("queued", (string?)Assert.Single((await site.GetAsync("/api/studies")).AsArray())!["state"]);

        Assert.Equal(
            HttpStatusCode.Redirect,
            await site.SendAsync("POST", $"{study}/cancel", $"antiforgery={secret}", Form, cookie, ("Origin", site.Url)).StatusAsync());
        Assert.Equal("cancelled", (string?)(await site.GetAsync($"/api{study}"))["state"]);
    }

    [Fact]
    public async Task No_request_makes_the_server_read_a_path()
    {
        await using Site site = await Site.StartAsync(works: false);
        string path = Path.GetTempFileName();
        await File.WriteAllTextAsync(path, Samples.Workshop);

        foreach (string named in (string[])[path, $"{site.Url}/api/methods"])
        {
            string detail = (string)(await site.SendAsync("POST", "/api/studies", $"methods: rosen\nproblems: {{files: '{named}'}}")
                .JsonAsync(HttpStatusCode.BadRequest))["detail"]!;
            Assert.Contains("cannot name one", detail, StringComparison.Ordinal);
        }

        Assert.Equal(HttpStatusCode.NotFound, await site.SendAsync("GET", $"/assets/{Uri.EscapeDataString(path)}").StatusAsync());
        File.Delete(path);
    }

    [Theory]
    [InlineData("/workers?a=b", "/workers?a=b")]
    [InlineData("//other.example", "/")]
    [InlineData("/\\other.example", "/")]
    [InlineData("/\t/other.example", "/")]
    [InlineData("https://other.example", "/")]
    public void A_form_leads_back_only_to_this_site(string asked, string followed) => Assert.Equal(followed, Links.Local(asked));
}
