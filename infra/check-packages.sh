#!/usr/bin/env bash
# Packs the committed tree from a fresh clone, installs the packages elsewhere, and uses them as a newcomer would.
# Usage: infra/check-packages.sh [FOLDER]    With a folder, checks the packages in it instead of packing.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=infra/lib/common.sh
source "$root/infra/lib/common.sh"

readonly LARGEST_TOOL_MB=120
scratch=$(mktemp -d)
packages=$(realpath "${1:-$scratch/packages}")
server=

clean_up() {
  if [[ -n $server ]] && kill "$server" 2>/dev/null; then wait "$server" || true; fi
  rm -rf "$scratch"
}
trap clean_up EXIT

pack() {
  say "Packing a clone of $root"
  git clone --quiet "file://$root" "$scratch/clone"
  for project in Lp Methods Cli; do
    dotnet pack "$scratch/clone/src/BatchSolver.$project" --output "$packages" --nologo --verbosity quiet >&2
  done
  rm -rf "$scratch/clone"
}

check_tool() {
  say "Installing the tool"
  [[ -z $(find "$packages" -name 'batchsolver.*.nupkg' -size "+${LARGEST_TOOL_MB}M") ]] || fail "a tool package is over $LARGEST_TOOL_MB MB"
  dotnet tool install batchsolver --tool-path "$scratch/tool" --source "$packages" --prerelease >&2

  cp "$root/examples/first-study.yaml" .
  "$scratch/tool/batchsolver" run first-study.yaml --runs runs.csv >&2
  grep -q ',highs,1,optimal,' runs.csv || fail "the example study has no optimal run of highs"
  ! grep -q ',error,' runs.csv || fail "a run of the example study ended in an error"
}

check_dashboard() {
  local url asset
  url=http://127.0.0.1:$(free_port 20000 2000)
  say "Serving the dashboard at $url"
  "$scratch/tool/batchsolver" serve --urls "$url" >serve.log 2>&1 &
  server=$!
  wait_until 60 curl --silent --fail --output page.html "$url/" || fail "the dashboard did not start: $(cat serve.log)"
  grep -q 'first study' page.html || fail "the dashboard does not list the example study"
  asset=$(grep -o 'href="/[^"]*\.css[^"]*' page.html | head -1 | cut -d'"' -f2)
  curl --silent --fail --output /dev/null "$url$asset" || fail "the dashboard's style sheet is missing"
}

check_library() {
  say "Running the README's snippet in a new console project"
  dotnet new console --output app --no-restore >&2
  awk '/^```csharp/ { inside = 1; next } inside && /^```/ { exit } inside' "$root/README.md" >app/Program.cs
  [[ -s app/Program.cs ]] || fail "README.md has no C# snippet"

  # A package folder of its own keeps an earlier build of the same version from standing in for this one.
  cat >app/Directory.Build.props <<XML
<Project>
  <PropertyGroup>
    <RestoreAdditionalProjectSources>$packages</RestoreAdditionalProjectSources>
    <RestorePackagesPath>$scratch/restored</RestorePackagesPath>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="BatchSolver.Methods" Version="$(library_version)" /></ItemGroup>
</Project>
XML
  dotnet run --project app | tee answer.txt >&2
  grep -qi optimal answer.txt || fail "the snippet did not print an optimal result"
  compgen -G "$scratch/restored/batchsolver.lp/*/lib/*/BatchSolver.Lp.xml" >/dev/null || fail "the library has no XML documentation"
}

library_version() { find "$packages" -name 'BatchSolver.Methods.*.nupkg' | sed -E 's/.*BatchSolver\.Methods\.(.*)\.nupkg/\1/' | sort -V | tail -1; }

(($#)) || pack
unset BATCHSOLVER_DATABASE BATCHSOLVER_BROKER
export BATCHSOLVER_METRICS=off
mkdir "$scratch/work" && cd "$scratch/work"
check_tool
check_dashboard
check_library
say "The packages work."
