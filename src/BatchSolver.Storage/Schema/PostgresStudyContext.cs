using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace BatchSolver.Storage.Schema;

internal sealed class PostgresStudyContext : StudyContext
{
    /// <summary>For <c>dotnet ef</c>, which makes migrations without a server.</summary>
    public PostgresStudyContext()
        : base(new DbContextOptionsBuilder().UseNpgsql().Options)
    {
    }

    public PostgresStudyContext(NpgsqlDataSource source)
        : base(new DbContextOptionsBuilder().UseNpgsql(source).Options)
    {
    }
}
