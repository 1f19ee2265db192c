using Microsoft.EntityFrameworkCore;

namespace BatchSolver.Storage.Schema;

internal sealed class SqliteStudyContext(string? connectionString)
    : StudyContext(new DbContextOptionsBuilder().UseSqlite(connectionString).Options)
{
    /// <summary>For <c>dotnet ef</c>, which makes migrations without a file.</summary>
    public SqliteStudyContext()
        : this(null)
    {
    }
}
