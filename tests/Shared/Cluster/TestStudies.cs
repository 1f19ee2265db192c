using System.Text;
using BatchSolver.Methods;
using BatchSolver.Peers;
using BatchSolver.Storage;
using BatchSolver.Studies.Definition;

namespace BatchSolver.Testing;

internal static class TestStudies
{
    public static ParsedStudy Parse(string document, MethodCatalog? catalog = null) =>
        StudyFile.Parse(Encoding.UTF8.GetBytes(document), catalog ?? AllMethods.Catalog);

    /// <summary>One run for each seed and method, with full traces. It is JSON, and so also YAML.</summary>
    public static string Tangent(long seeds, int variables = 8, int constraints = 80, string methods = "accelerated", int priority = 0) => $$"""
        {
          "name": "tangent-{{seeds}}", "priority": {{priority}}, "methods": ["{{methods.Replace(" ", "\", \"", StringComparison.Ordinal)}}"],
          "problems": [{ "generate": "tangent", "variables": {{variables}}, "constraints": {{constraints}}, "seeds": {{seeds}} }]
        }
        """;

    public static async Task<StudyStatus> SubmitAsync(this Store store, string document, MethodCatalog? catalog = null) =>
        (await store.Intake.SubmitAsync(Parse(document, catalog))).Study;

    /// <summary>Waits for a study's end, through outages, for as long as it makes progress.</summary>
    public static async Task<StudyStatus> EndOfAsync(this Store store, StudyStatus study)
    {
        do
        {
            long done = study.Done;
            await Wait.UntilAsync(
                async () => (study = await store.LookAsync(study)).HasEnded || study.Done != done, $"{study.Name} to get past {done} runs");
            if (!study.HasEnded) await Task.Delay(250);
        }
        while (!study.HasEnded);

        return study;
    }

    /// <summary>Where the study stands; where the database is away, where it stood.</summary>
    public static async Task<StudyStatus> LookAsync(this Store store, StudyStatus study)
    {
        try
        {
            return await store.Studies.GetAsync(study.Id);
        }
        catch (Exception error) when (Store.IsOutage(error))
        {
            return study;
        }
    }
}
