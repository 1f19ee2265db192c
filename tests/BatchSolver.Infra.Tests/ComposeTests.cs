using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BatchSolver.Infra.Tests;

public class ComposeTests
{
    [Fact]
    public async Task Every_service_is_pinned_checked_and_on_loopback()
    {
        JsonObject services = await Checkout.ComposeServicesAsync();

        Assert.Equal(
            ["dashboard", "grafana", "postgres", "prometheus", "rabbitmq", "worker"], services.Select(service => service.Key).Order());
        Assert.All(services.Select(service => service.Value!), service =>
        {
            Assert.NotEmpty(Checkout.Strings(service["healthcheck"]!["test"]));
            Assert.All(Checkout.Strings(service["ports"]), port => Assert.Contains("127.0.0.1", port, StringComparison.Ordinal));
            if (service["build"] is null) Assert.Matches(@":v?\d+\.\d+", service["image"]!.ToString());
            foreach (string mount in Checkout.Strings(service["volumes"]).Where(volume => volume.StartsWith('/')))
                Assert.True(Directory.Exists(mount.Split(':')[0]), mount);
        });

        // Either would make a second worker fail to start.
        Assert.Null(services["worker"]!["ports"]);
        Assert.Null(services["worker"]!["container_name"]);
    }

    [Fact]
    public void The_image_is_pinned_and_does_not_run_as_root()
    {
        string dockerfile = Checkout.Read("infra/Dockerfile");

        Assert.All(Regex.Matches(dockerfile, "^FROM .*", RegexOptions.Multiline), line => Assert.Matches(@":\d+\.\d+\.\d+", line.Value));
        Assert.Matches(@"(?ms)^USER [1-9]\d*$(?!.*^(USER|FROM) )", dockerfile);
    }

    [Theory]
    [InlineData("worker")]
    [InlineData("dashboard")]
    public async Task A_services_command_starts_and_passes_its_health_check(string name)
    {
        JsonNode service = (await Checkout.ComposeServicesAsync())[name]!;
        await using TestServers servers = await TestServers.CreateAsync();
        foreach ((string variable, JsonNode? value) in service["environment"]!.AsObject())
            servers.Environment.TryAdd(variable, value!.ToString());

        MonitoredProcess process = await MonitoredProcess.StartAsync(servers, Checkout.Strings(service["command"]));

        string[] check = Checkout.Strings(service["healthcheck"]!["test"]);
        Assert.Contains($"CMD [\"{string.Join("\", \"", check[1..])}\"]", Checkout.Read("infra/Dockerfile"), StringComparison.Ordinal);
        string[] arguments =
            [.. check[2..].Select(argument => argument.Replace("127.0.0.1:9464", process.Monitoring.Authority, StringComparison.Ordinal))];
        Assert.Contains(arguments, argument => argument.Contains(process.Monitoring.Authority, StringComparison.Ordinal));
        Assert.Equal("ready\n", await Checkout.RunAsync(check[1], ["--noproxy", "*", .. arguments]));
        if (name != "dashboard") return;

        var dashboard = new Uri(await process.AnnouncedAsync(@"The dashboard is at (\S+)"));
        Assert.Equal(HttpStatusCode.Unauthorized, await MonitoredProcess.StatusOfAsync(new Uri(dashboard, "api/studies")));
    }
}
