using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchSolver.Storage.Migrations.Postgres
{
    /// <inheritdoc />
    internal sealed partial class BatchSolverPackedTraces : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.Sql(ScenariosSql.AwaitCommits);

            migrationBuilder.AddColumn<byte[]>(
                name: "packed",
                table: "traces",
                type: "bytea",
                nullable: true);

            foreach (string statement in PackedTracesSql.Statements) migrationBuilder.Sql(statement);
        }
    }
}
