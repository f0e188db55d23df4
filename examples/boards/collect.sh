#!/bin/sh
# Prints what `hms import` needs to know of a Linux board. It changes nothing, and needs only a POSIX shell.
#
#   ssh root@board sh < collect.sh > board.txt
#   hms import board.txt > board.hms
#
# Run it as root, with debugfs mounted: the powers are there. An argument is a folder to read in place of /.
root=${1:-}
cpu=$root/sys/devices/system/cpu
model=$root/sys/kernel/debug/energy_model

# Prints each line of each file that can be read, as path:line.
show() {
  for file in "$@"; do
    if [ -f "$file" ] && [ -r "$file" ]; then
      { tr '\000' ' ' <"$file" && echo; } 2>/dev/null | while read -r line; do
        [ -z "$line" ] || printf '%s:%s\n' "${file#"$root"}" "$line"
      done
    fi
  done
}

show "$root/proc/sys/kernel/osrelease"
show "$cpu"/cpufreq/policy*/* "$cpu"/cpufreq/policy*/stats/time_in_state
for folder in "$cpu"/cpu[0-9]*; do
  show "$folder/online" "$folder/cpu_capacity" "$folder/of_node/compatible" "$folder/topology/thread_siblings_list"
  for state in "$folder"/cpuidle/state*; do
    show "$state/name" "$state/latency" "$state/residency" "$state/disable"
  done
  # Older kernels have no policy folders.
  [ -d "$cpu/cpufreq/policy0" ] || show "$folder"/cpufreq/*
done
show "$model"/cpu*/* "$model"/cpu*/*/* "$model"/pd*/* "$model"/pd*/*/*

if [ ! -d "$model" ]; then
  echo "collect.sh: found no energy model, so there are no powers. Run as root, after: mount -t debugfs none /sys/kernel/debug" >&2
fi
