using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchSolver.Storage.Migrations.Sqlite
{
    /// <inheritdoc />
    internal sealed partial class BatchSolverPackedTraces : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<byte[]>(
                name: "packed",
                table: "traces",
                type: "BLOB",
                nullable: true);
        }
    }
}
