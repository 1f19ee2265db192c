using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchSolver.Storage.Migrations.Sqlite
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
                    id = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    study = table.Column<int>(type: "INTEGER", nullable: false),
                    first_run = table.Column<long>(type: "INTEGER", nullable: false),
                    run_count = table.Column<long>(type: "INTEGER", nullable: false),
                    attempt = table.Column<int>(type: "INTEGER", nullable: false),
                    worker = table.Column<int>(type: "INTEGER", nullable: false),
                    outcome = table.Column<string>(type: "TEXT", nullable: false),
                    message = table.Column<string>(type: "TEXT", nullable: true),
                    ended_at = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_attempts", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "packs",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    study = table.Column<int>(type: "INTEGER", nullable: false),
                    first_run = table.Column<long>(type: "INTEGER", nullable: false),
                    run_count = table.Column<long>(type: "INTEGER", nullable: false),
                    state = table.Column<string>(type: "TEXT", nullable: false),
                    attempts = table.Column<int>(type: "INTEGER", nullable: false),
                    losses = table.Column<int>(type: "INTEGER", nullable: false),
                    worker = table.Column<int>(type: "INTEGER", nullable: true),
                    queued_at = table.Column<DateTime>(type: "TEXT", nullable: true),
                    started_at = table.Column<DateTime>(type: "TEXT", nullable: true),
                    lease_until = table.Column<DateTime>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_packs", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "problem_parts",
                columns: table => new
                {
                    hash = table.Column<string>(type: "TEXT", nullable: false),
                    part = table.Column<int>(type: "INTEGER", nullable: false),
                    content = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_problem_parts", x => new { x.hash, x.part });
                });

            migrationBuilder.CreateTable(
                name: "problems",
                columns: table => new
                {
                    hash = table.Column<string>(type: "TEXT", nullable: false),
                    size = table.Column<long>(type: "INTEGER", nullable: false),
                    stored_at = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_problems", x => x.hash);
                });

            migrationBuilder.CreateTable(
                name: "results",
                columns: table => new
                {
                    study = table.Column<int>(type: "INTEGER", nullable: false),
                    run = table.Column<long>(type: "INTEGER", nullable: false),
                    problem_index = table.Column<long>(type: "INTEGER", nullable: false),
                    problem = table.Column<string>(type: "TEXT", nullable: false),
                    family = table.Column<string>(type: "TEXT", nullable: false),
                    rows = table.Column<int>(type: "INTEGER", nullable: false),
                    columns = table.Column<int>(type: "INTEGER", nullable: false),
                    nonzeros = table.Column<long>(type: "INTEGER", nullable: false),
                    method = table.Column<string>(type: "TEXT", nullable: false),
                    repeat = table.Column<int>(type: "INTEGER", nullable: false),
                    status = table.Column<string>(type: "TEXT", nullable: false),
                    objective = table.Column<double>(type: "REAL", nullable: true),
                    verified = table.Column<bool>(type: "INTEGER", nullable: false),
                    primal_residual = table.Column<double>(type: "REAL", nullable: true),
                    dual_residual = table.Column<double>(type: "REAL", nullable: true),
                    gap = table.Column<double>(type: "REAL", nullable: true),
                    iterations = table.Column<long>(type: "INTEGER", nullable: false),
                    updates = table.Column<long>(type: "INTEGER", nullable: false),
                    work = table.Column<long>(type: "INTEGER", nullable: false),
                    seconds = table.Column<double>(type: "REAL", nullable: false),
                    cpu_seconds = table.Column<double>(type: "REAL", nullable: false),
                    feasibility_iterations = table.Column<long>(type: "INTEGER", nullable: true),
                    plane_steps = table.Column<long>(type: "INTEGER", nullable: true),
                    projection_seconds = table.Column<double>(type: "REAL", nullable: true),
                    ratio_test_seconds = table.Column<double>(type: "REAL", nullable: true),
                    plane_step_seconds = table.Column<double>(type: "REAL", nullable: true),
                    refactorization_seconds = table.Column<double>(type: "REAL", nullable: true),
                    solver_version = table.Column<string>(type: "TEXT", nullable: false),
                    attempts = table.Column<int>(type: "INTEGER", nullable: false),
                    message = table.Column<string>(type: "TEXT", nullable: true),
                    worker = table.Column<int>(type: "INTEGER", nullable: false),
                    finished_at = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_results", x => new { x.study, x.run });
                });

            migrationBuilder.CreateTable(
                name: "solutions",
                columns: table => new
                {
                    study = table.Column<int>(type: "INTEGER", nullable: false),
                    run = table.Column<long>(type: "INTEGER", nullable: false),
                    point = table.Column<string>(type: "TEXT", nullable: true),
                    duals = table.Column<string>(type: "TEXT", nullable: true),
                    reduced_costs = table.Column<string>(type: "TEXT", nullable: true),
                    farkas_ray = table.Column<string>(type: "TEXT", nullable: true),
                    unbounded_ray = table.Column<string>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_solutions", x => new { x.study, x.run });
                });

            migrationBuilder.CreateTable(
                name: "studies",
                columns: table => new
                {
                    number = table.Column<int>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    id = table.Column<Guid>(type: "TEXT", nullable: false),
                    name = table.Column<string>(type: "TEXT", nullable: false),
                    state = table.Column<string>(type: "TEXT", nullable: false),
                    priority = table.Column<int>(type: "INTEGER", nullable: false),
                    total = table.Column<long>(type: "INTEGER", nullable: false),
                    done = table.Column<long>(type: "INTEGER", nullable: false),
                    errors = table.Column<long>(type: "INTEGER", nullable: false),
                    runs_per_problem = table.Column<long>(type: "INTEGER", nullable: false),
                    definition = table.Column<string>(type: "TEXT", nullable: false),
                    fingerprint = table.Column<string>(type: "TEXT", nullable: true),
                    owner = table.Column<int>(type: "INTEGER", nullable: true),
                    run_seconds = table.Column<double>(type: "REAL", nullable: true),
                    served_seconds = table.Column<double>(type: "REAL", nullable: false),
                    trace_parent = table.Column<string>(type: "TEXT", nullable: true),
                    announced = table.Column<bool>(type: "INTEGER", nullable: false),
                    submitted_at = table.Column<DateTime>(type: "TEXT", nullable: false),
                    started_at = table.Column<DateTime>(type: "TEXT", nullable: true),
                    finished_at = table.Column<DateTime>(type: "TEXT", nullable: true),
                    resumed_at = table.Column<DateTime>(type: "TEXT", nullable: true),
                    resumed_done = table.Column<long>(type: "INTEGER", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_studies", x => x.number);
                });

            migrationBuilder.CreateTable(
                name: "tallies",
                columns: table => new
                {
                    study = table.Column<int>(type: "INTEGER", nullable: false),
                    method = table.Column<string>(type: "TEXT", nullable: false),
                    status = table.Column<string>(type: "TEXT", nullable: false),
                    runs = table.Column<long>(type: "INTEGER", nullable: false),
                    verified = table.Column<long>(type: "INTEGER", nullable: false),
                    iterations = table.Column<long>(type: "INTEGER", nullable: false),
                    updates = table.Column<long>(type: "INTEGER", nullable: false),
                    seconds = table.Column<double>(type: "REAL", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_tallies", x => new { x.study, x.method, x.status });
                });

            migrationBuilder.CreateTable(
                name: "traces",
                columns: table => new
                {
                    study = table.Column<int>(type: "INTEGER", nullable: false),
                    run = table.Column<long>(type: "INTEGER", nullable: false),
                    iteration = table.Column<string>(type: "TEXT", nullable: true),
                    phase = table.Column<string>(type: "TEXT", nullable: true),
                    kind = table.Column<string>(type: "TEXT", nullable: true),
                    objective = table.Column<string>(type: "TEXT", nullable: true),
                    infeasibility = table.Column<string>(type: "TEXT", nullable: true),
                    step_length = table.Column<string>(type: "TEXT", nullable: true),
                    direction_norm = table.Column<string>(type: "TEXT", nullable: true),
                    working_set = table.Column<string>(type: "TEXT", nullable: true),
                    mu = table.Column<string>(type: "TEXT", nullable: true),
                    plane_steps = table.Column<string>(type: "TEXT", nullable: true),
                    added = table.Column<string>(type: "TEXT", nullable: true),
                    released = table.Column<string>(type: "TEXT", nullable: true),
                    work = table.Column<string>(type: "TEXT", nullable: true),
                    projection_nanoseconds = table.Column<string>(type: "TEXT", nullable: true),
                    ratio_test_nanoseconds = table.Column<string>(type: "TEXT", nullable: true),
                    plane_step_nanoseconds = table.Column<string>(type: "TEXT", nullable: true),
                    refactorization_nanoseconds = table.Column<string>(type: "TEXT", nullable: true),
                    path_iteration = table.Column<string>(type: "TEXT", nullable: true),
                    path_x = table.Column<string>(type: "TEXT", nullable: true),
                    path_y = table.Column<string>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_traces", x => new { x.study, x.run });
                });

            migrationBuilder.CreateTable(
                name: "workers",
                columns: table => new
                {
                    id = table.Column<int>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    session = table.Column<Guid>(type: "TEXT", nullable: false),
                    name = table.Column<string>(type: "TEXT", nullable: false),
                    machine = table.Column<string>(type: "TEXT", nullable: false),
                    processor = table.Column<string>(type: "TEXT", nullable: false),
                    runtime = table.Column<string>(type: "TEXT", nullable: false),
                    version = table.Column<string>(type: "TEXT", nullable: false),
                    slots = table.Column<int>(type: "INTEGER", nullable: false),
                    cores = table.Column<int>(type: "INTEGER", nullable: false),
                    dedicated = table.Column<bool>(type: "INTEGER", nullable: false),
                    busy_slots = table.Column<int>(type: "INTEGER", nullable: false),
                    done = table.Column<long>(type: "INTEGER", nullable: false),
                    runs_per_second = table.Column<double>(type: "REAL", nullable: false),
                    started_at = table.Column<DateTime>(type: "TEXT", nullable: false),
                    seen_at = table.Column<DateTime>(type: "TEXT", nullable: false),
                    alive_until = table.Column<DateTime>(type: "TEXT", nullable: false),
                    stopped_at = table.Column<DateTime>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_workers", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "study_problems",
                columns: table => new
                {
                    study = table.Column<int>(type: "INTEGER", nullable: false),
                    hash = table.Column<string>(type: "TEXT", nullable: false)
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
