using System.Text;
using BatchSolver.Web.Safety;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.Logging;

namespace BatchSolver.Web.Pages;

/// <summary>The request that a page is rendered for.</summary>
internal sealed class Visit
{
    public HttpContext Http { get; set; } = null!;

    public CancellationToken Aborted => Http.RequestAborted;

    /// <summary>This page's address, for a form to come back to.</summary>
    public string Url => $"{Http.Request.Path}{Http.Request.QueryString}";

    public string AntiforgeryValue => field ??= Antiforgery.Issue(Http);

    /// <summary>Whether the page that asks to be refreshed already shows this version of its costly part.</summary>
    public bool AlreadyShows(string version) => Http.Request.Headers["X-Shown-Version"] == version;
}

/// <summary>A Razor component, rendered once on the server.</summary>
internal sealed class Page(Type component, object? parameters, int status) : IResult
{
    /// <param name="parameters">An object whose properties are the component's parameters.</param>
    /// <param name="status">The response's status.</param>
    public static IResult Of<TComponent>(object? parameters = null, int status = 200)
        where TComponent : IComponent => new Page(typeof(TComponent), parameters, status);

    public async Task ExecuteAsync(HttpContext http)
    {
        IServiceProvider services = http.RequestServices;
        services.GetRequiredService<Visit>().Http = http;
        await using var renderer = new HtmlRenderer(services, services.GetRequiredService<ILoggerFactory>());
        var values = ParameterView.FromDictionary(new RouteValueDictionary(parameters));
        string html =
            await renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync(component, values)).ToHtmlString());
        await Results.Text(html, "text/html", Encoding.UTF8, status).ExecuteAsync(http);
    }
}
