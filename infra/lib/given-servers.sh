# shellcheck shell=bash disable=SC2154
# Lets test.sh work on servers that it did not start, in a database and a virtual host named $own_name.

is_postgres() { [[ ${1,,} =~ ^postgres(ql)?:// || ${1,,} =~ (^|\;)\ *(host|server)\ *= ]]; }

# run_sql SERVER STATEMENT, where SERVER is a URL or an Npgsql connection string.
run_sql() (
  export PGCONNECT_TIMEOUT=10
  local target=() settings setting key
  if [[ $1 == *://* ]]; then
    target=(--dbname "$1")
  else
    IFS=';' read -ra settings <<<"$1"
    for setting in "${settings[@]}"; do
      key=${setting%%=*}
      key=${key,,}
      case ${key// /} in
        host | server) export PGHOST=${setting#*=} ;;
        port) export PGPORT=${setting#*=} ;;
        username | userid | user | uid) export PGUSER=${setting#*=} ;;
        password | pwd) export PGPASSWORD=${setting#*=} ;;
        database | db) export PGDATABASE=${setting#*=} ;;
      esac
    done
  fi
  psql --no-psqlrc --no-password --quiet "${target[@]}" --command "$2" >&2
)

# with_path URL PATH
with_path() {
  [[ $1 =~ ^([^:]+://[^/?]*)[^?]*(.*)$ ]] || fail "cannot read the server's URL"
  echo "${BASH_REMATCH[1]}/$2${BASH_REMATCH[2]}"
}

enter_own_database() {
  run_sql "$BATCHSOLVER_DATABASE" "CREATE DATABASE $own_name" || fail "cannot create a database on the server in BATCHSOLVER_DATABASE"
  given_database=$BATCHSOLVER_DATABASE
  if [[ $given_database == *://* ]]; then
    BATCHSOLVER_DATABASE=$(with_path "$given_database" "$own_name")
  else
    BATCHSOLVER_DATABASE="${given_database%;};Database=$own_name"
  fi
}

leave_own_database() { [[ -z ${given_database:-} ]] || run_sql "$given_database" "DROP DATABASE $own_name WITH (FORCE)"; }

# Sets $broker_login, and $BATCHSOLVER_BROKER_MANAGEMENT unless it is given.
find_management_api() {
  [[ $BATCHSOLVER_BROKER =~ ^amqp(s?)://(([^@/]*)@)?(\[[^]]*\]|[^:/?]+)(:([0-9]+))? ]] || fail "BATCHSOLVER_BROKER is no amqp:// or amqps:// URL"
  local secure=${BASH_REMATCH[1]} host=${BASH_REMATCH[4]} port=${BASH_REMATCH[6]}
  broker_login=${BASH_REMATCH[3]:-guest:guest}
  [[ -n $port ]] || port=$([[ -n $secure ]] && echo 5671 || echo 5672)
  export BATCHSOLVER_BROKER_MANAGEMENT=${BATCHSOLVER_BROKER_MANAGEMENT:-http$secure://$host:$((port + MANAGEMENT_PORT_OFFSET))}
}

# manage METHOD PATH [JSON]. The login goes through standard input, so that it shows in no process listing.
manage() {
  local api=${BATCHSOLVER_BROKER_MANAGEMENT%/}
  curl --silent --show-error --fail --max-time 30 --noproxy 127.0.0.1,localhost --request "$1" --header 'Content-Type: application/json' \
    --data "${3:-}" --config - <<<"url = \"${api%%://*}://$broker_login@${api#*://}/api/$2\"" >&2
}

enter_own_virtual_host() {
  find_management_api
  manage PUT "vhosts/$own_name" || return 1
  has_own_virtual_host=true
  manage PUT "permissions/$own_name/${broker_login%%:*}" '{"configure":".*","write":".*","read":".*"}' ||
    fail "cannot grant access to the tests' virtual host"
  BATCHSOLVER_BROKER=$(with_path "$BATCHSOLVER_BROKER" "$own_name")
}

leave_own_virtual_host() { [[ -z ${has_own_virtual_host:-} ]] || manage DELETE "vhosts/$own_name"; }
