using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace BatchSolver.Infra.Tests;

/// <summary>The checkout's deployment files, and the tools that check them.</summary>
internal static class Checkout
{
    public static string PathOf(string file) => Path.Combine(TestData.RepositoryRoot, file);

    public static string Read(string file) => File.ReadAllText(PathOf(file));

    /// <summary>Runs a program from the checkout's root to a successful end, and returns its standard output.</summary>
    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        using var process = new ChildProcess(program, arguments, folder: TestData.RepositoryRoot);
        return await process.SucceedAsync();
    }

    /// <summary>The compose file as Compose understands it.</summary>
    public static async Task<JsonObject> ComposeServicesAsync() =>
        YamlDocuments(await RunAsync("docker-compose", "--file", "docker-compose.yml", "config")).Single()["services"]!.AsObject();

    /// <summary>Every scalar becomes a string.</summary>
    public static IEnumerable<JsonNode> YamlDocuments(string yaml)
    {
        ISerializer json = new SerializerBuilder().JsonCompatible().Build();
        var parser = new Parser(new StringReader(yaml));
        parser.Consume<YamlDotNet.Core.Events.StreamStart>();
        while (parser.Accept<YamlDotNet.Core.Events.DocumentStart>(out _))
            yield return JsonNode.Parse(json.Serialize(new Deserializer().Deserialize(parser)))!;
    }

    public static string[] Strings(JsonNode? list) => [.. list?.AsArray().Select(item => item!.ToString()) ?? []];
}
