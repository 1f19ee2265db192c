# shellcheck shell=bash disable=SC2154
# The throwaway PostgreSQL of services.sh, which sets $state and $password.

database_tools() {
  local found
  found=$(printf '%s\n' /usr/lib/postgresql/*/bin/pg_ctl | sort -V | tail -n 1)
  [[ -x $found ]] || found=$(command -v pg_ctl) || return 1
  dirname "$found"
}

database_package() { database_tools >/dev/null || echo postgresql; }

# PostgreSQL refuses to run as root.
as_database_user() {
  if ((EUID == 0)); then (cd / && runuser -u nobody -- "$@"); else "$@"; fi
}

database_control() { as_database_user "$(database_tools)/pg_ctl" --pgdata "$(database_home)/data" --silent --timeout 120 "$@"; }

database_home() { readlink -f "$state/database"; }

database_port() { cat "$state/database/port"; }

database_create() {
  if as_database_user test -x "$state"; then
    mkdir "$state/database"
  else
    ln -s "$(mktemp -d /tmp/batchsolver-database.XXXXXX)" "$state/database"
  fi
  local home
  home=$(database_home)
  echo "$password" >"$home/password"
  ((EUID != 0)) || chown -R nobody "$home"
  as_database_user "$(database_tools)/initdb" --pgdata "$home/data" --username batchsolver --pwfile "$home/password" \
    --auth scram-sha-256 --encoding UTF8 --locale C --no-sync >/dev/null || return 1
  echo 'CREATE DATABASE batchsolver' |
    as_database_user "$(database_tools)/postgres" --single -F -c log_checkpoints=off -D "$home/data" postgres >/dev/null
  free_port 23000 3000 >"$home/port"
  cat >>"$home/data/postgresql.conf" <<CONF
listen_addresses = '127.0.0.1'
port = $(database_port)
unix_socket_directories = ''
max_connections = 300
shared_buffers = 256MB
max_wal_size = 2GB
CONF
}

database_is_running() { database_control status >/dev/null 2>&1 && is_listening "$(database_port)"; }

database_start() {
  database_is_running && return
  database_control start --wait --log "$(database_home)/log" </dev/null >&2 && return
  tail -n 20 "$state/database/log" >&2
  return 1
}

database_stop() { ! database_is_running || database_control stop --wait --mode fast >&2; }

# No checkpoint and no goodbye to clients: the next start recovers as after a crash.
database_kill() { ! database_is_running || database_control stop --wait --mode immediate >&2; }

database_remove() {
  database_kill
  rm -rf "$(database_home)" "$state/database"
}

database_export() { echo "export BATCHSOLVER_DATABASE=postgres://batchsolver:$password@127.0.0.1:$(database_port)/batchsolver"; }
