using System.Diagnostics;
using BatchSolver.Lp;
using BatchSolver.Storage;
using BatchSolver.Studies.Definition;
using BatchSolver.Web.Hosting;

namespace BatchSolver.Web.Submitting;

/// <summary>Checks and accepts what the form and the API send. Nothing here opens a path or fetches a URL.</summary>
internal sealed class Submissions(Store store, DashboardSettings settings) : IDisposable
{
    // Reading problems is the one costly thing that a request can ask for.
    private readonly SemaphoreSlim _readers = new(2);

    /// <exception cref="StudyFormatException">The study has mistakes, or names a problem that is not stored.</exception>
    public async Task<ParsedStudy> CheckAsync(byte[] document, IReadOnlyList<ProblemContent> uploads, CancellationToken cancellation)
    {
        ParsedStudy study = await ReadAsync(() => StudyFile.Parse(document, settings.Catalog, uploads: uploads), cancellation);
        var missing = new List<StudyMistake>();
        foreach (string hash in study.ReferencedHashes.TakeWhile(_ => missing.Count < 100))
        {
            if (!await store.Problems.ContainsAsync(hash, cancellation))
                missing.Add(new StudyMistake("study", 0, $"no stored problem has the hash {hash}; upload it, or send it as inline text"));
        }

        return missing.Count == 0 ? study : throw new StudyFormatException(missing);
    }

    /// <summary>Accepts a checked study, even if whoever sent it does not wait for the answer.</summary>
    public async Task<Acceptance> AcceptAsync(ParsedStudy study, string? traceParent = null)
    {
        // The request's own activity is never sampled, and as a parent would hide the study's whole trace.
        Activity.Current = null;
        Guid id = study.Definition.Id ?? Guid.NewGuid();
        using Activity? span = settings.StartSpan?.Invoke(id, traceParent);
        return await store.Intake.SubmitAsync(study with { Definition = study.Definition with { Id = id } }, span?.Id ?? traceParent);
    }

    /// <summary>Stores a problem file for studies to name by its hash. Whether integers are refused is up to each study.</summary>
    public async Task<(string Hash, LinearProgram Problem)> StoreProblemAsync(byte[] content, CancellationToken cancellation)
    {
        try
        {
            LinearProgram problem =
                await ReadAsync(() => ProblemFile.ReadBytes(content, options: new ReadOptions { Relax = true }), cancellation);
            return (await store.Problems.AddAsync(content, cancellation), problem);
        }
        catch (ProblemFormatException wrong)
        {
            throw new RefusalException(400, wrong.Message);
        }
    }

    public void Dispose() => _readers.Dispose();

    private async Task<T> ReadAsync<T>(Func<T> read, CancellationToken cancellation)
    {
        await _readers.WaitAsync(cancellation);
        try
        {
            // On a thread of its own, as the pool also renews the leases of a worker in this process.
            return await Task.Factory.StartNew(read, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            _readers.Release();
        }
    }
}
