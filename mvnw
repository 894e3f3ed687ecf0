#!/bin/sh
# Runs Maven: the installed one if it is 3.8 or later, else the pinned release, downloaded once.
# MVNW_URL names a mirror's copy of that release; its checksum must still match.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
setting() { sed -n "s/^$1=//p" "$here/.mvn/wrapper/maven-wrapper.properties" | tr -d '\r'; }
fail() { echo "mvnw: $*" >&2; exit 1; }

if command -v mvn >/dev/null 2>&1; then
  case $(mvn --batch-mode --version 2>/dev/null) in
    *"Apache Maven 3."[89].* | *"Apache Maven 3."[1-9][0-9].*) exec mvn "$@" ;;
  esac
fi

url=$(setting distributionUrl)
release=$(basename "$url" -bin.tar.gz)
cache=${MAVEN_USER_HOME:-$HOME/.m2}/wrapper
if [ ! -x "$cache/$release/bin/mvn" ]; then
  url=${MVNW_URL:-$url}
  echo "mvnw: downloading $url" >&2
  mkdir -p "$cache"
  work=$(mktemp -d "$cache/download.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  # The JDK does the download and the checksum, so that nothing else need be installed.
  "${JAVA_HOME:+$JAVA_HOME/bin/}java" "$here/.mvn/wrapper/Download.java" \
    "$url" "$(setting distributionSha512Sum)" "$work/maven.tar.gz" ||
    fail "could not get Maven; install Maven 3.8 or later, or set MVNW_URL"
  tar -xzf "$work/maven.tar.gz" -C "$work"
  [ -d "$cache/$release" ] || mv "$work/$release" "$cache/"
  rm -rf "$work"
fi
exec "$cache/$release/bin/mvn" "$@"
