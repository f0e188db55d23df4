#!/bin/sh
# Fills a folder with what boot.sh needs: Debian's arm64 kernel, a root file system of busybox and two modules, and QEMU's
# virt board with a clock that cpufreq can set. The machine's own package lists stay as they are.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$1"
cd "$1"
[ ! -f board.dtb ] || exit 0
mkdir -p lists/partial cache/archives/partial root/bin root/dev root/proc root/sys
: >status

arm64() {
  program=$1
  shift
  "$program" -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "Dir::State::Lists=$PWD/lists" \
    -o "Dir::State::status=$PWD/status" -o "Dir::Cache=$PWD/cache" -o Acquire::Languages=none "$@"
}

arm64 apt-get -qq update
kernel=$(arm64 apt-cache depends linux-image-arm64 | sed -n 's/^ *Depends: \(linux-image-.*\)/\1/p')
arm64 apt-get -qq download "$kernel" busybox-static
dpkg-deb --fsys-tarfile linux-image-*.deb |
  tar -x --wildcards --transform 's|.*/||' '*/vmlinuz-*' '*/cpufreq-dt.ko*' '*/cpufreq_userspace.ko*'
dpkg-deb --fsys-tarfile busybox-static*.deb | tar -x --wildcards --transform 's|.*/|root/bin/|' '*/bin/busybox'
mv vmlinuz-* vmlinuz
mv cpufreq*.ko* root
rm -r ./*.deb lists cache

qemu-system-aarch64 -M virt,dumpdtb=virt.dtb -cpu cortex-a53 -smp 2 -nic none -display none
dtc -q -I dtb virt.dtb | cat - "$here/board.dtsi" | dtc -q -O dtb -o board.dtb
