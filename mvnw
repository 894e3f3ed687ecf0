#!/bin/sh
# Runs the pinned Maven, downloaded once, or the installed one if that download fails.
# docs/development.md explains MVNW_URL and MVNW_INSTALLED.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
setting() { sed -n "s/^$1=//p" "$here/.mvn/wrapper/maven-wrapper.properties" | tr -d '\r'; }
say() { echo "mvnw: $*" >&2; }

release=$(basename "$(setting distributionUrl)" -bin.tar.gz)
version=${release#apache-maven-}
cache=${MAVEN_USER_HOME:-$HOME/.m2}/wrapper
pinned=$cache/$release/bin/mvn
failure=$cache/$release.failed

[ -z "${MVNW_INSTALLED:-}" ] || exec mvn "$@"
[ ! -x "$pinned" ] || exec "$pinned" "$@"

installed=$(mvn --batch-mode --version 2>/dev/null | sed -n 's/.*Apache Maven \([0-9.]*\).*/\1/p')
case $installed in
  "$version") exec mvn "$@" ;;
  3.[89].* | 3.[1-9][0-9].*) ;;
  *) installed= ;;
esac

# The installed Maven knows this computer's mirror and proxy, so it is the first choice to fetch.
origin=${MVNW_URL:-${installed:+the Maven repository}}
origin=${origin:-$(setting distributionUrl)}

download() (
  mkdir -p "$cache" && work=$(mktemp -d "$cache/download.XXXXXX") || exit 1
  trap 'rm -rf "$work"' EXIT
  trap 'exit 1' INT TERM
  say "downloading Maven $version from $origin"
  archive=$origin
  if [ -z "${MVNW_URL:-}" ] && [ -n "$installed" ]; then
    (cd "$work" && mvn --batch-mode --quiet "$(setting fetchGoal)" -DoutputDirectory=. \
      "-Dartifact=org.apache.maven:apache-maven:$version:tar.gz:bin") >"$work/log" 2>&1 </dev/null ||
      { grep ERROR "$work/log" | head -n 1 >&2; exit 1; }
    archive=$work/$release-bin.tar.gz
  fi
  # The JDK does the download and the checksum, so that nothing else need be installed.
  "${JAVA_HOME:+$JAVA_HOME/bin/}java" "$here/.mvn/wrapper/Download.java" \
    "$archive" "$(setting distributionSha512Sum)" "$work/maven.tar.gz" &&
    tar -xzf "$work/maven.tar.gz" -C "$work" &&
    { [ -d "$cache/$release" ] || mv "$work/$release" "$cache/"; }
)

# With a Maven to fall back on, an origin that failed is left alone for a day.
failed_today() {
  [ -n "$installed" ] && [ -n "$(find "$failure" -mtime -1 2>/dev/null)" ] &&
    [ "$(cat "$failure")" = "$origin" ]
}

if ! failed_today; then
  if download; then
    rm -f "$failure"
    exec "$pinned" "$@"
  fi
  if [ -z "$installed" ]; then
    say "could not get Maven $version; install Maven 3.8 or later, or set MVNW_URL"
    exit 1
  fi
  [ ! -w "$cache" ] || echo "$origin" >"$failure"
fi
say "using the installed Maven $installed, as $version could not be downloaded;" \
  "to try again before tomorrow, delete $failure"
exec mvn "$@"
