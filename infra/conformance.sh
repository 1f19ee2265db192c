#!/usr/bin/env bash
# Solves the Netlib collections and holds every answer against the known one. --help lists the options.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export BATCHSOLVER_TEST_DATA=${BATCHSOLVER_TEST_DATA:-$root/../shared/lp}

dotnet build "$root/tests/BatchSolver.Benchmarks" --configuration Release --verbosity quiet --nologo >&2
exec dotnet "$root/artifacts/bin/BatchSolver.Benchmarks/release/BatchSolver.Benchmarks.dll" conformance "$@"
