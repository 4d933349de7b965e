#!/usr/bin/env bash
# Prints the path of a SPARK_HOME made of Maven's jars, and makes it first if need be.
#   home.sh [SPARK VERSION [yarn]]
set -euo pipefail

here=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd -P)
version=${1:-3.5.10}
module=${2:-}
home=${here%/spark}/target/spark-$version${module:+-$module}

if [[ ! -f $home/RELEASE || ! -x $home/bin/spark-submit ]]; then
  scala=2.13
  [[ $version == 3.* ]] && scala=2.12
  echo "Fetching the jars of Spark $version." >&2
  mkdir -p "$home/conf" "$home/bin"
  mvn -B -q -f "$here/pom.xml" dependency:copy-dependencies -DoutputDirectory="$home/jars" \
    -Dspark.version="$version" -Dscala.version="$scala" ${module:+"-P$module"} >&2
  ln -sf ../../../../conf/log4j2.properties "$home/conf/"
  ln -sf ../../../spark/spark-{class,submit} "$home/bin/"
  touch "$home/RELEASE"
fi
echo "$home"
