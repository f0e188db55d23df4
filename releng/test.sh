#!/bin/sh
# Installs what the tests need, then runs the format, lint and type checks and every test.
# Arguments go to Maven. On a system without apt, install the packages' counterparts yourself.
set -eu
cd "$(dirname "$0")/.."

packages="
  adwaita-icon-theme
  black
  chromium
  chromium-driver
  clang-format
  cmake
  cpio
  cppcheck
  device-tree-compiler
  flake8
  fonts-dejavu-core
  gcc
  gcc-aarch64-linux-gnu
  gcc-arm-none-eabi
  libgtk-3-0
  libwebkit2gtk-4.1-0
  libc6-dev
  libc6-dev-arm64-cross
  libnewlib-arm-none-eabi
  make
  mypy
  qemu-system-arm
  shellcheck
  shfmt
  unzip
  xauth
  xdotool
  xvfb
"

install_missing() {
  missing=
  for package in "$@"; do
    dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null | grep -qx installed || missing="$missing $package"
  done
  [ -n "$missing" ] || return 0
  as_root=
  [ "$(id -u)" -eq 0 ] || as_root=sudo
  $as_root apt-get update -qq
  # shellcheck disable=SC2086 # The packages are words.
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

if command -v apt-get >/dev/null; then
  command -v npm >/dev/null || packages="$packages npm"
  # shellcheck disable=SC2086 # The packages are words.
  install_missing $packages
fi
(cd releng/lint && npm ci --no-audit --no-fund --loglevel=error)

releng/lint/lint.sh
mvn -B --no-transfer-progress -Pchecks verify "$@"
