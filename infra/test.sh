#!/usr/bin/env bash
# Everything that CI checks: formatting, the build, and all tests against a real PostgreSQL and RabbitMQ.
set -euo pipefail
infra=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
source "$infra/lib/common.sh"
source "$infra/lib/database.sh"
source "$infra/lib/broker.sh"
source "$infra/lib/given-servers.sh"
cd "$infra/.."

usage() {
  cat <<'TEXT'
Usage: infra/test.sh [NAME [OPTION...]]

Checks the formatting, builds, and runs all tests. With a NAME it builds and runs only tests/BatchSolver.NAME.Tests,
and the options go to "dotnet test", as in: infra/test.sh Peers --filter-class '*PeerProcessTests'

Servers given in BATCHSOLVER_DATABASE and BATCHSOLVER_BROKER are used, in a database and a virtual host that are
removed afterwards. Otherwise throwaway ones are started. Missing system packages are installed.
TEXT
}

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

# The fault tests start servers of their own, so both are needed even where others are given.
install_test_tools() {
  local missing=() pair
  for pair in curl:curl git:git chromium:chromium glpsol:glpk-utils prometheus:prometheus promtool:prometheus \
    docker-compose:docker-compose psql:postgresql-client ss:iproute2 shellcheck:shellcheck openssl:openssl \
    lp_solve:lp-solve clp:coinor-clp python3:python3 pdflatex:texlive-latex-recommended; do
    command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  PATH=$PATH:/usr/sbin command -v pgbouncer >/dev/null || missing+=(pgbouncer)
  /usr/bin/python3 -c 'import pika' 2>/dev/null || missing+=(python3-pika)
  kpsewhich pgfplots.sty &>/dev/null || missing+=(texlive-pictures)
  mapfile -t -O "${#missing[@]}" missing < <(database_package && broker_package)
  install_packages "${missing[@]}"
}

# The build has run the analyzers, which is most of what a plain "dotnet format" would spend its time on. That leaves the
# white space, and the order of usings, which the style check sees to whichever rule it is given.
check_format() {
  shellcheck --external-sources --source-path SCRIPTDIR .ci/run infra/*.sh infra/lib/*.sh
  dotnet format whitespace --folder --include src/ tests/ --verify-no-changes
  dotnet format style BatchSolver.sln --diagnostics IDE0161 --verify-no-changes --no-restore
}

start_throwaway() {
  local exports
  exports=$("$infra/services.sh" up --state "$scratch/services" --only "$1")
  eval "$exports"
}

provide_servers() {
  if is_postgres "${BATCHSOLVER_DATABASE:-}"; then enter_own_database; else start_throwaway database; fi

  if [[ -n ${BATCHSOLVER_BROKER:-} ]]; then
    enter_own_virtual_host && return
    say "The given broker's management API made no virtual host (BATCHSOLVER_BROKER_MANAGEMENT names it), so a throwaway broker is used."
  fi
  unset BATCHSOLVER_BROKER_MANAGEMENT
  start_throwaway broker
  find_management_api
}

# The tests' temporary folder is inside the scratch folder, so this also finds the servers of a fault test that was interrupted.
clean_up() {
  local marker
  [[ -z ${building:-} ]] || kill "$building" 2>/dev/null || true
  leave_own_database || true
  leave_own_virtual_host || true
  while read -r marker; do
    "$infra/services.sh" down --state "${marker%/*}" || true
  done < <(find "$scratch" -maxdepth 4 -name batchsolver-password)
  rm -rf "$scratch"
}

count() { sed -nE "s/^ *$1: ([0-9]+)\s*$/\1/p" "$scratch/log" | tail -n 1 | grep . || echo 0; }

finish() {
  local status=$? passed failed skipped
  passed=$(count succeeded) failed=$(count failed) skipped=$(count skipped)
  clean_up
  # A failed format check or build, or a crashed test process, counts as one failure.
  ((status == 0 || failed > 0)) || failed=1
  printf '\n%d passed, %d failed, %d skipped\n' "$passed" "$failed" "$skipped"
  exit $((status != 0))
}

if [[ ${1:-} =~ ^(-h|--help)$ ]]; then usage && exit; fi
target=(--solution BatchSolver.sln)
if (($#)); then
  target=(--project "tests/BatchSolver.$1.Tests")
  [[ -d ${target[1]} ]] || { say "test.sh: there is no ${target[1]}" && usage >&2 && exit 2; }
  shift
fi
command -v dotnet >/dev/null || fail "install the .NET 10 SDK first"

scratch=$(mktemp -d)
chmod 711 "$scratch"
touch "$scratch/log"
own_name=batchsolver_test_$(random_hex 6)
trap finish EXIT
trap 'exit 1' INT TERM

# Tests must not report to the collector, or obey the settings, of whoever runs them.
unset "${!OTEL_@}" BATCHSOLVER_METRICS BATCHSOLVER_LOG_FORMAT BATCHSOLVER_SERVICES BATCHSOLVER_TOKEN BATCHSOLVER_SOLVERS
export DOTNET_CLI_TELEMETRY_OPTOUT=1 TESTINGPLATFORM_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 DOTNET_CLI_UI_LANGUAGE=en

# The kernels keep their bounds checks, so that a stray index fails a test.
export CheckBounds=true

# Installing and starting mostly wait for the network and the disk, so the build goes on beside them.
step "Build, tools and servers"
dotnet build "${target[1]}" --configuration Release --verbosity quiet &
building=$!
install_test_tools
provide_servers
wait "$building"
building=

if [[ ${target[0]} == --solution ]]; then
  step Format
  check_format
fi

step Tests
mkdir -m 711 "$scratch/tmp"
TMPDIR=$scratch/tmp dotnet test "${target[@]}" --configuration Release --no-build --no-ansi --no-progress --timeout 30m "$@" | tee "$scratch/log"
step Done
