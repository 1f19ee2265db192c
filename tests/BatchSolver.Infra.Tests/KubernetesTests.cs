using System.Net;
using System.Text.Json.Nodes;
using BatchSolver.Storage;
using k8s;
using k8s.Models;

namespace BatchSolver.Infra.Tests;

public class KubernetesTests
{
    private static readonly Dictionary<string, Type> Kinds = new()
    {
        ["apps/v1/Deployment"] = typeof(V1Deployment),
        ["v1/Service"] = typeof(V1Service),
    };

    [Theory]
    [InlineData("worker.yaml")]
    [InlineData("dashboard.yaml")]
    public async Task A_deployment_is_valid_and_its_probes_pass(string file)
    {
        V1Deployment deployment = Load(file).OfType<V1Deployment>().Single();
        V1Container container = Assert.Single(deployment.Spec.Template.Spec.Containers);
        Assert.Contains(file, Checkout.Strings(Documents("kustomization.yaml").Single()["resources"]));
        Assert.Equal(deployment.Spec.Template.Metadata.Labels, deployment.Spec.Selector.MatchLabels);
        Assert.True(deployment.Spec.Template.Spec.SecurityContext.RunAsNonRoot);
        await using TestServers servers = await TestServers.CreateAsync();

        MonitoredProcess process = await MonitoredProcess.StartAsync(servers, container.Args);

        foreach (V1Probe probe in new[] { container.LivenessProbe, container.ReadinessProbe })
        {
            int port = container.Ports.Single(named => named.Name == probe.HttpGet.Port.Value).ContainerPort;
            Assert.Contains($"BATCHSOLVER_METRICS=0.0.0.0:{port}", Checkout.Read("infra/Dockerfile"), StringComparison.Ordinal);
            Assert.Equal(HttpStatusCode.OK, await MonitoredProcess.StatusOfAsync(new Uri(process.Monitoring, probe.HttpGet.Path)));
        }
    }

    [Fact]
    public void The_service_leads_to_the_port_that_the_dashboard_listens_on()
    {
        List<object> objects = Load("dashboard.yaml");
        (V1PodTemplateSpec pod, V1ServiceSpec service) =
            (objects.OfType<V1Deployment>().Single().Spec.Template, objects.OfType<V1Service>().Single().Spec);

        int port = pod.Spec.Containers[0].Ports.Single(named => named.Name == service.Ports.Single().TargetPort.Value).ContainerPort;
        Assert.Contains($"http://0.0.0.0:{port}", pod.Spec.Containers[0].Args);
        Assert.Contains(pod.Spec.Containers[0].Env, variable => variable.Name == "BATCHSOLVER_TOKEN");
        Assert.Equal(pod.Metadata.Labels, service.Selector);
    }

    [Fact]
    public async Task The_scaler_counts_the_runs_that_wait()
    {
        Dictionary<string, JsonNode> objects = Documents("scaling.yaml").ToDictionary(document => document["kind"]!.ToString());
        JsonNode scaled = objects["ScaledObject"]["spec"]!, trigger = scaled["triggers"]![0]!;
        Assert.Equal(Load("worker.yaml").OfType<V1Deployment>().Single().Name(), scaled["scaleTargetRef"]!["name"]!.ToString());
        Assert.Equal(objects["TriggerAuthentication"]["metadata"]!["name"]!.ToString(), trigger["authenticationRef"]!["name"]!.ToString());
        string query = $"SELECT ({trigger["metadata"]!["query"]})::float8";
        await using TestServers servers = await TestServers.CreateAsync(broker: false);
        await using Store store = await servers.OpenStoreAsync();

        Assert.Equal(0, await servers.QueryAsync<double>(query));
        StudyStatus study = await store.SubmitAsync(TestStudies.Tangent(37));
        Assert.Equal(37, await servers.QueryAsync<double>(query));
        await servers.RunAsync("pause", study.Id.ToString());
        Assert.Equal(0, await servers.QueryAsync<double>(query));
    }

    private static IEnumerable<JsonNode> Documents(string file) => Checkout.YamlDocuments(Checkout.Read($"infra/kubernetes/{file}"));

    // Strictly, so that a misspelt field is an error.
    private static List<object> Load(string file) =>
        KubernetesYaml.LoadAllFromString(Checkout.Read($"infra/kubernetes/{file}"), Kinds, strict: true);
}
