using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchSolver.Storage.Migrations.Postgres
{
    /// <inheritdoc />
    internal sealed partial class BatchSolverPackedMultipliers : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.Sql(ScenariosSql.AwaitCommits);

            migrationBuilder.AddColumn<byte[]>(
                name: "packed_duals",
                table: "solutions",
                type: "bytea",
                nullable: true);

            migrationBuilder.AddColumn<byte[]>(
                name: "packed_reduced_costs",
                table: "solutions",
                type: "bytea",
                nullable: true);

            foreach (string statement in PackedMultipliersSql.Statements) migrationBuilder.Sql(statement);
        }
    }
}
