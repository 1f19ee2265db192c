#!/usr/bin/env bash
# Brings docker-compose.yml up under a name of its own, sends a study through it, and looks for it in Prometheus and Grafana.
# Needs a Docker engine, and the default ports free.
set -euo pipefail
infra=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
source "$infra/lib/common.sh"
cd "$infra/.."

BATCHSOLVER_PASSWORD=$(random_hex 16) BATCHSOLVER_TOKEN=$(random_hex 16) COMPOSE_PROJECT_NAME=batchsolver-check-$(random_hex 4)
export BATCHSOLVER_PASSWORD BATCHSOLVER_TOKEN COMPOSE_PROJECT_NAME
readonly dashboard=http://127.0.0.1:${DASHBOARD_PORT:-8080} grafana=http://127.0.0.1:${GRAFANA_PORT:-3000}

finish() {
  (($? == 0)) || docker compose logs --tail 100 >&2
  docker compose down --volumes --rmi local
}

# answers PATTERN CURL_ARGUMENT...
answers() {
  local pattern=$1
  shift
  [[ $(curl --silent --fail --max-time 10 "$@") =~ $pattern ]]
}

# grafana_finds QUERY VALUE: asks Prometheus through Grafana's provisioned data source.
grafana_finds() {
  answers ",\"$2\"\\]" --user "admin:$BATCHSOLVER_PASSWORD" --get --data-urlencode "query=$1" \
    "$grafana/api/datasources/proxy/uid/prometheus/api/v1/query"
}

docker compose version >/dev/null || fail "this needs Docker with the compose plugin"
trap finish EXIT
docker compose up --build --detach --wait --wait-timeout 300 --scale worker=2
[[ $(docker compose exec -T worker id -u) != 0 ]] || fail "the worker runs as root"

study='{"name": "compose-check", "methods": ["accelerated", "highs"], "problems": [{"generate": "tangent", "seeds": 10}]}'
token=(--header "Authorization: Bearer $BATCHSOLVER_TOKEN")
answers '"id": ?"([^"]+)"' "${token[@]}" --header 'Content-Type: application/json' --data "$study" "$dashboard/api/studies" ||
  fail "the dashboard refused the study"
id=${BASH_REMATCH[1]}
wait_until 120 answers '"state": ?"finished"' "${token[@]}" "$dashboard/api/studies/$id" || fail "the study did not finish"

wait_until 120 grafana_finds 'count(batchsolver_slots)' 2 || fail "Prometheus does not scrape both workers"
wait_until 120 grafana_finds 'sum(batchsolver_runs_total{status="optimal"})' 20 || fail "Prometheus does not see 20 optimal runs"
for name in cluster methods; do
  answers '"panels"' --user "admin:$BATCHSOLVER_PASSWORD" "$grafana/api/dashboards/uid/batchsolver-$name" || fail "Grafana lacks $name.json"
done
say "The compose file works."
