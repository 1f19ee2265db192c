# shellcheck shell=bash
# Shared by the scripts in infra/. Everything here writes to standard error only.

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "${0##*/}: $*"
  exit 1
}

# wait_until SECONDS COMMAND...
wait_until() {
  local deadline=$((SECONDS + $1))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || return 1
    sleep 0.2
  done
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# install_packages NAME...
install_packages() {
  (($#)) || return 0
  command -v apt-get >/dev/null || fail "install these with your package manager, then try again: $*"
  ((EUID == 0)) || command -v sudo >/dev/null || fail "ask an administrator to run: apt-get install $*"
  say "Installing $*"
  as_root bash -c "$(declare -f apt_install_without_starting); apt_install_without_starting \"\$@\"" bash "$@" >&2 ||
    fail "could not run: apt-get install $*"
}

# Debian starts a server as it installs it, some on every interface. A policy-rc.d that says no prevents that.
apt_install_without_starting() {
  if [[ ! -e /usr/sbin/policy-rc.d ]]; then
    trap 'rm -f /usr/sbin/policy-rc.d' EXIT
    printf '#!/bin/sh\nexit 101\n' >/usr/sbin/policy-rc.d
    chmod +x /usr/sbin/policy-rc.d
  fi
  export DEBIAN_FRONTEND=noninteractive
  apt-get update -qq || echo "Some package lists could not be updated; going on with the ones at hand."
  apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=300 "$@"
}

# Reads the kernel's table instead of connecting, so that nobody else's server is touched.
is_listening() {
  grep -qsE "^ *[0-9]+: [0-9A-F]+:$(printf '%04X' "$1") [0-9A-F:]+ 0A " /proc/net/tcp /proc/net/tcp6
}

# free_port FIRST COUNT [OFFSET]: a port from that range that is free, as is the one OFFSET above it.
# The ranges lie below the kernel's ephemeral ports, so no outgoing connection takes a port while its server restarts.
free_port() {
  local port
  for _ in {1..200}; do
    port=$(($1 + $(od -An -N2 -tu2 /dev/urandom) % $2))
    if ! is_listening "$port" && ! is_listening $((port + ${3:-0})); then
      echo "$port"
      return
    fi
  done
  fail "no free port from $1 to $(($1 + $2 - 1))"
}

random_hex() { od -An -N"$1" -tx1 /dev/urandom | tr -d ' \n'; }

# RabbitMQ's convention: 5672 for AMQP, 15672 for the management API.
# shellcheck disable=SC2034
readonly MANAGEMENT_PORT_OFFSET=10000
