# shellcheck shell=bash
# Sourced by each release check. They all need `mvn package` to have run.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # The checks use it.
version=$(sed -n '0,/<version>/s|.*<version>\(.*\)</version>.*|\1|p' "$root/pom.xml")

# The space is part of every check.
scratch=$(mktemp -d "${TMPDIR:-/tmp}/qsdp check.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
export SPARK_LOCAL_IP=127.0.0.1

fail() {
  echo "$(basename "$0"): $*" >&2
  exit 1
}
