using BatchSolver.Lp;

namespace BatchSolver.Storage.Schema;

internal static class Statuses
{
    public static SolveStatus Parse(string text) =>
        SolveStatuses.TryParse(text, out SolveStatus status)
            ? status
            : throw new InvalidDataException($"Unknown status '{text}' in the database.");
}
