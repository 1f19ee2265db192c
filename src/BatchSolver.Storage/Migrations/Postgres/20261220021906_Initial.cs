using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace BatchSolver.Storage.Migrations.Postgres
{
    /// <inheritdoc />
    internal sealed partial class Initial : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "attempts",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    study = table.Column<int>(type: "integer", nullable: false),
                    first_run = table.Column<long>(type: "bigint", nullable: false),
                    run_count = table.Column<long>(type: "bigint", nullable: false),
                    attempt = table.Column<int>(type: "integer", nullable: false),
                    worker = table.Column<int>(type: "integer", nullable: false),
                    outcome = table.Column<string>(type: "text", nullable: false),
                    message = table.Column<string>(type: "text", nullable: true),
                    ended_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_attempts", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "packs",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    study = table.Column<int>(type: "integer", nullable: false),
                    first_run = table.Column<long>(type: "bigint", nullable: false),
                    run_count = table.Column<long>(type: "bigint", nullable: false),
                    state = table.Column<string>(type: "text", nullable: false),
                    attempts = table.Column<int>(type: "integer", nullable: false),
                    losses = table.Column<int>(type: "integer", nullable: false),
                    worker = table.Column<int>(type: "integer", nullable: true),
                    queued_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    started_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    lease_until = table.Column<DateTime>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_packs", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "problem_parts",
                columns: table => new
                {
                    hash = table.Column<string>(type: "text", nullable: false),
                    part = table.Column<int>(type: "integer", nullable: false),
                    content = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_problem_parts", x => new { x.hash, x.part });
                });

            migrationBuilder.CreateTable(
                name: "problems",
                columns: table => new
                {
                    hash = table.Column<string>(type: "text", nullable: false),
                    size = table.Column<long>(type: "bigint", nullable: false),
                    stored_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_problems", x => x.hash);
                });

            migrationBuilder.CreateTable(
                name: "results",
                columns: table => new
                {
                    study = table.Column<int>(type: "integer", nullable: false),
                    run = table.Column<long>(type: "bigint", nullable: false),
                    problem_index = table.Column<long>(type: "bigint", nullable: false),
                    problem = table.Column<string>(type: "text", nullable: false),
                    family = table.Column<string>(type: "text", nullable: false),
                    rows = table.Column<int>(type: "integer", nullable: false),
                    columns = table.Column<int>(type: "integer", nullable: false),
                    nonzeros = table.Column<long>(type: "bigint", nullable: false),
                    method = table.Column<string>(type: "text", nullable: false),
                    repeat = table.Column<int>(type: "integer", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    objective = table.Column<double>(type: "double precision", nullable: true),
                    verified = table.Column<bool>(type: "boolean", nullable: false),
                    primal_residual = table.Column<double>(type: "double precision", nullable: true),
                    dual_residual = table.Column<double>(type: "double precision", nullable: true),
                    gap = table.Column<double>(type: "double precision", nullable: true),
                    iterations = table.Column<long>(type: "bigint", nullable: false),
                    updates = table.Column<long>(type: "bigint", nullable: false),
                    work = table.Column<long>(type: "bigint", nullable: false),
                    seconds = table.Column<double>(type: "double precision", nullable: false),
                    cpu_seconds = table.Column<double>(type: "double precision", nullable: false),
                    feasibility_iterations = table.Column<long>(type: "bigint", nullable: true),
                    plane_steps = table.Column<long>(type: "bigint", nullable: true),
                    projection_seconds = table.Column<double>(type: "double precision", nullable: true),
                    ratio_test_seconds = table.Column<double>(type: "double precision", nullable: true),
                    plane_step_seconds = table.Column<double>(type: "double precision", nullable: true),
                    refactorization_seconds = table.Column<double>(type: "double precision", nullable: true),
                    solver_version = table.Column<string>(type: "text", nullable: false),
                    attempts = table.Column<int>(type: "integer", nullable: false),
                    message = table.Column<string>(type: "text", nullable: true),
                    worker = table.Column<int>(type: "integer", nullable: false),
                    finished_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_results", x => new { x.study, x.run });
                });

            migrationBuilder.CreateTable(
                name: "solutions",
                columns: table => new
                {
                    study = table.Column<int>(type: "integer", nullable: false),
                    run = table.Column<long>(type: "bigint", nullable: false),
                    point = table.Column<double[]>(type: "double precision[]", nullable: true),
                    duals = table.Column<double[]>(type: "double precision[]", nullable: true),
                    reduced_costs = table.Column<double[]>(type: "double precision[]", nullable: true),
                    farkas_ray = table.Column<double[]>(type: "double precision[]", nullable: true),
                    unbounded_ray = table.Column<double[]>(type: "double precision[]", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_solutions", x => new { x.study, x.run });
                });

            migrationBuilder.CreateTable(
                name: "studies",
                columns: table => new
                {
                    number = table.Column<int>(type: "integer", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    state = table.Column<string>(type: "text", nullable: false),
                    priority = table.Column<int>(type: "integer", nullable: false),
                    total = table.Column<long>(type: "bigint", nullable: false),
                    done = table.Column<long>(type: "bigint", nullable: false),
                    errors = table.Column<long>(type: "bigint", nullable: false),
                    runs_per_problem = table.Column<long>(type: "bigint", nullable: false),
                    definition = table.Column<string>(type: "text", nullable: false),
                    fingerprint = table.Column<string>(type: "text", nullable: true),
                    owner = table.Column<int>(type: "integer", nullable: true),
                    run_seconds = table.Column<double>(type: "double precision", nullable: true),
                    served_seconds = table.Column<double>(type: "double precision", nullable: false),
                    trace_parent = table.Column<string>(type: "text", nullable: true),
                    announced = table.Column<bool>(type: "boolean", nullable: false),
                    submitted_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    started_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    finished_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    resumed_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    resumed_done = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_studies", x => x.number);
                });

            migrationBuilder.CreateTable(
                name: "tallies",
                columns: table => new
                {
                    study = table.Column<int>(type: "integer", nullable: false),
                    method = table.Column<string>(type: "text", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    runs = table.Column<long>(type: "bigint", nullable: false),
                    verified = table.Column<long>(type: "bigint", nullable: false),
                    iterations = table.Column<long>(type: "bigint", nullable: false),
                    updates = table.Column<long>(type: "bigint", nullable: false),
                    seconds = table.Column<double>(type: "double precision", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_tallies", x => new { x.study, x.method, x.status });
                });

            migrationBuilder.CreateTable(
                name: "traces",
                columns: table => new
                {
                    study = table.Column<int>(type: "integer", nullable: false),
                    run = table.Column<long>(type: "bigint", nullable: false),
                    iteration = table.Column<long[]>(type: "bigint[]", nullable: true),
                    phase = table.Column<short[]>(type: "smallint[]", nullable: true),
                    kind = table.Column<short[]>(type: "smallint[]", nullable: true),
                    objective = table.Column<double[]>(type: "double precision[]", nullable: true),
                    infeasibility = table.Column<double[]>(type: "double precision[]", nullable: true),
                    step_length = table.Column<double[]>(type: "double precision[]", nullable: true),
                    direction_norm = table.Column<double[]>(type: "double precision[]", nullable: true),
                    working_set = table.Column<int[]>(type: "integer[]", nullable: true),
                    mu = table.Column<double[]>(type: "double precision[]", nullable: true),
                    plane_steps = table.Column<int[]>(type: "integer[]", nullable: true),
                    added = table.Column<int[]>(type: "integer[]", nullable: true),
                    released = table.Column<int[]>(type: "integer[]", nullable: true),
                    work = table.Column<long[]>(type: "bigint[]", nullable: true),
                    projection_nanoseconds = table.Column<float[]>(type: "real[]", nullable: true),
                    ratio_test_nanoseconds = table.Column<float[]>(type: "real[]", nullable: true),
                    plane_step_nanoseconds = table.Column<float[]>(type: "real[]", nullable: true),
                    refactorization_nanoseconds = table.Column<float[]>(type: "real[]", nullable: true),
                    path_iteration = table.Column<long[]>(type: "bigint[]", nullable: true),
                    path_x = table.Column<double[]>(type: "double precision[]", nullable: true),
                    path_y = table.Column<double[]>(type: "double precision[]", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_traces", x => new { x.study, x.run });
                });

            migrationBuilder.CreateTable(
                name: "workers",
                columns: table => new
                {
                    id = table.Column<int>(type: "integer", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    session = table.Column<Guid>(type: "uuid", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    machine = table.Column<string>(type: "text", nullable: false),
                    processor = table.Column<string>(type: "text", nullable: false),
                    runtime = table.Column<string>(type: "text", nullable: false),
                    version = table.Column<string>(type: "text", nullable: false),
                    slots = table.Column<int>(type: "integer", nullable: false),
                    cores = table.Column<int>(type: "integer", nullable: false),
                    dedicated = table.Column<bool>(type: "boolean", nullable: false),
                    busy_slots = table.Column<int>(type: "integer", nullable: false),
                    done = table.Column<long>(type: "bigint", nullable: false),
                    runs_per_second = table.Column<double>(type: "double precision", nullable: false),
                    started_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    seen_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    alive_until = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    stopped_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_workers", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "study_problems",
                columns: table => new
                {
                    study = table.Column<int>(type: "integer", nullable: false),
                    hash = table.Column<string>(type: "text", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_study_problems", x => new { x.study, x.hash });
                    table.ForeignKey(
                        name: "FK_study_problems_problems_hash",
                        column: x => x.hash,
                        principalTable: "problems",
                        principalColumn: "hash",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateIndex(
                name: "IX_attempts_study_first_run",
                table: "attempts",
                columns: new[] { "study", "first_run" });

            migrationBuilder.CreateIndex(
                name: "IX_packs_state_study_first_run",
                table: "packs",
                columns: new[] { "state", "study", "first_run" });

            migrationBuilder.CreateIndex(
                name: "IX_results_study_method_iterations_run",
                table: "results",
                columns: new[] { "study", "method", "iterations", "run" },
                filter: "iterations >= 0");

            migrationBuilder.CreateIndex(
                name: "IX_results_study_method_objective_run",
                table: "results",
                columns: new[] { "study", "method", "objective", "run" },
                filter: "status = 'optimal' AND work >= 0");

            migrationBuilder.CreateIndex(
                name: "IX_results_study_method_seconds_run",
                table: "results",
                columns: new[] { "study", "method", "seconds", "run" },
                filter: "seconds >= 0");

            migrationBuilder.CreateIndex(
                name: "IX_results_study_method_updates_run",
                table: "results",
                columns: new[] { "study", "method", "updates", "run" },
                filter: "updates >= 0");

            migrationBuilder.CreateIndex(
                name: "IX_results_study_status_run",
                table: "results",
                columns: new[] { "study", "status", "run" },
                filter: "status <> 'optimal'");

            migrationBuilder.CreateIndex(
                name: "IX_studies_id",
                table: "studies",
                column: "id",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "IX_studies_state_announced",
                table: "studies",
                columns: new[] { "state", "announced" });

            migrationBuilder.CreateIndex(
                name: "IX_study_problems_hash",
                table: "study_problems",
                column: "hash");

            migrationBuilder.CreateIndex(
                name: "IX_workers_session",
                table: "workers",
                column: "session",
                unique: true);

            foreach (string statement in InitialSql.Statements) migrationBuilder.Sql(statement);
        }
    }
}
