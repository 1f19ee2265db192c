using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchSolver.Storage.Migrations.Sqlite
{
    /// <inheritdoc />
    internal sealed partial class BatchSolverPackedMultipliers : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<byte[]>(
                name: "packed_duals",
                table: "solutions",
                type: "BLOB",
                nullable: true);

            migrationBuilder.AddColumn<byte[]>(
                name: "packed_reduced_costs",
                table: "solutions",
                type: "BLOB",
                nullable: true);
        }
    }
}
