#!/bin/sh
# Builds the zip, the Eclipse update site and the VS Code extension, with their checksums, into a folder (out/release by
# default). It builds the last commit in a scratch folder, so the same commit and JDK give the same bytes. It runs no tests.
set -eu
root=$(CDPATH='' cd -- "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/out/release}"
out=$(CDPATH='' cd -- "${1:-$root/out/release}" && pwd)

umask 022
export TZ=UTC LC_ALL=C.UTF-8
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM
mkdir "$scratch/hms" "$scratch/files"

if [ -e "$root/.git" ]; then
  [ -z "$(git -C "$root" status --porcelain)" ] || echo "release: changes that are not committed are left out" >&2
  git -C "$root" archive -o "$scratch/source.tar" HEAD
else
  tar -cf "$scratch/source.tar" -C "$root" --exclude=target --exclude=node_modules --exclude=./out .
fi
cd "$scratch/hms"
tar -xf ../source.tar --no-same-permissions --no-same-owner

# Other builds put their time in the plug-in's version.
echo "release: building; this takes a minute or two" >&2
if ! mvn -B -q -Dmaven.test.skip=true -DskipTests -Dbundle.qualifier=release \
  -pl releng/distribution,releng/eclipse,releng/vscode -am package >../build.log 2>&1; then
  cat ../build.log >&2
  exit 1
fi

zip=$(basename releng/distribution/target/hms-*.zip)
version=${zip#hms-}
version=${version%.zip}
cp "releng/distribution/target/$zip" "releng/vscode/target/hms-$version.vsix" ../files
cp releng/eclipse/target/hms-update-site.zip "../files/hms-$version-update-site.zip"
cd ../files
if command -v sha256sum >/dev/null; then sums=$(sha256sum -- *); else sums=$(shasum -a 256 -- *); fi
echo "$sums" >SHA256SUMS
cp -- * "$out"
echo "$sums"
echo "release: wrote these and SHA256SUMS to $out" >&2
