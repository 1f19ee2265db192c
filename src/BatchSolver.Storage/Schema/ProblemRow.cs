namespace BatchSolver.Storage.Schema;

/// <summary>A problem file all of whose parts are stored and match its hash.</summary>
internal sealed class ProblemRow
{
    public required string Hash { get; init; }

    public long Size { get; init; }

    public DateTime StoredAt { get; init; }
}

/// <summary>A piece of a problem file, small enough for one message.</summary>
internal sealed class ProblemPartRow
{
    public required string Hash { get; init; }

    public int Part { get; init; }

    public required byte[] Content { get; init; }
}

/// <summary>Keeps a problem stored for as long as a study uses it.</summary>
internal sealed class StudyProblemRow
{
    public int Study { get; init; }

    public required string Hash { get; init; }
}
