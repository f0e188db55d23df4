#!/usr/bin/env bash
# Starts an Eclipse with the plug-in and a copy of the examples, building whatever is out of date first.
# Usage: workbench.sh [WORKSPACE]
set -euo pipefail

module=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$module/../.." && pwd)
site=$module/target/hms-update-site.zip
workspace=${1:-${XDG_DATA_HOME:-$HOME/.local/share}/hms/workspace}

if [ "$(uname -sm)" != "Linux x86_64" ]; then
  echo "This workbench is for Linux on x86-64. Install the update site into your own Eclipse: see docs/eclipse.md." >&2
  exit 2
fi
if [ -z "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
  echo "There is no display to open a window on. Run this from a desktop session." >&2
  exit 2
fi

if [ ! -f "$site" ] ||
  [ -n "$(find "$root"/pom.xml "$root"/org.hms.*/{pom.xml,src} "$module"/{pom.xml,src} -newer "$site" -print -quit)" ]; then
  echo "Building the plug-in and its update site..." >&2
  (cd "$root" && mvn -B -q package -DskipTests -pl releng/eclipse -am >&2)
fi
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" -cp "$module/target/classes" org.hms.releng.eclipse.Workbench \
  "$module" "$workspace" "$root/examples"
