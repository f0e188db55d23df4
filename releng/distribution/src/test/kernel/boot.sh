#!/bin/sh
# boot.sh PREPARED FILES: boots what prepare.sh has made with a folder of files, runs its main.sh, and prints the console.
set -eu
cp -R "$1/root/." "$2"
cat >"$2/init" <<'END'
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
mount -t tracefs tracefs /sys/kernel/tracing
mount -t devtmpfs devtmpfs /dev
for module in /*.ko*; do insmod "$module"; done
sh /main.sh
poweroff -f
END
chmod +x "$2/init"
(cd "$2" && find . | cpio --quiet -o -H newc) >"$2.cpio"
qemu-system-aarch64 -M virt -cpu cortex-a53 -smp 2 -m 512 -icount shift=0,sleep=off -nic none -display none \
  -monitor none -serial stdio -no-reboot -dtb "$1/board.dtb" -kernel "$1/vmlinuz" -initrd "$2.cpio" \
  -append 'console=ttyAMA0 loglevel=0 panic=-1 cryptomgr.notests' </dev/null | tr -d '\r'
