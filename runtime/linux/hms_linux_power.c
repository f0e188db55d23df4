/* Frequencies through cpufreq's userspace governor, and sleeps through each CPU's resume latency limit. */
#include "hms_linux_internal.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define GOVERNOR "cpufreq/scaling_governor"
#define SPEED "cpufreq/scaling_setspeed"
#define LATENCY_LIMIT "power/pm_qos_resume_latency_us"

#define GOVERNOR_REMEDY                                                                                                \
    "The kernel needs the userspace governor (modprobe cpufreq_userspace), and intel_pstate and amd_pstate their "     \
    "passive mode."
#define LATENCY_REMEDY "To leave the idle states to the kernel, add --no-cpuidle."

typedef struct {
    int speed; /* open files, or -1 */
    int latency;
    uint64_t most_khz;
    char levels[4096]; /* in kHz; empty if the driver takes any frequency */
} controls;

static controls *cores;

static int open_control(int cpu, const char *name) {
    char path[PATH_MAX];
    hms_cpu_path(cpu, name, path);
    int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0) {
        hms_fail("Cannot write to %s: %s. Run as root.", path, strerror(errno));
    }
    return file;
}

static bool lists(const char *list, uint64_t wanted) {
    for (char *rest;; list = rest) {
        uint64_t number = strtoull(list, &rest, 10);
        if (rest == list || number == wanted) {
            return rest != list;
        }
    }
}

/* The kernel rounds a level down to whole kilohertz. Any other frequency is rounded up, which misses no deadline. */
static uint64_t kilohertz(uint32_t core, uint64_t frequency_hz) {
    uint64_t below = frequency_hz / 1000u;
    return frequency_hz % 1000u == 0u || below == cores[core].most_khz || lists(cores[core].levels, below) ? below
                                                                                                           : below + 1u;
}

/* cpufreq would silently run at another frequency in place of one that it lacks or forbids. */
static void check_frequencies(const hms_table *table, uint32_t core) {
    const hms_core *layout = &table->cores[core];
    int cpu = hms_linux.cpus[core];
    char *list = cores[core].levels;
    bool listed = hms_read_cpu_file(cpu, "cpufreq/scaling_available_frequencies", list, sizeof cores->levels);
    uint64_t least = hms_read_cpu_number(cpu, "cpufreq/scaling_min_freq");
    uint64_t most = hms_read_cpu_number(cpu, "cpufreq/scaling_max_freq");
    cores[core].most_khz = most;
    for (uint32_t row = 0u; row < layout->row_count; row++) {
        hms_slice slice;
        table->unpack(layout->rows, row, &slice);
        uint64_t wanted = kilohertz(core, slice.frequency_hz);
        if (listed && !lists(list, wanted)) {
            hms_fail("CPU %d has no frequency of %" PRIu64 " kHz, which cluster %s uses. It has: %s. Correct the "
                     "model's levels, or --cpus.",
                     cpu, wanted, layout->cluster, list);
        }
        if (wanted < least || wanted > most) {
            hms_fail("CPU %d is limited to %" PRIu64 " to %" PRIu64 " kHz, but cluster %s uses %" PRIu64 " kHz. Widen "
                     "scaling_min_freq and scaling_max_freq, or take that level out of the model.",
                     cpu, least, most, layout->cluster, wanted);
        }
    }
}

static void check_clock(uint32_t core) {
    const hms_table *table = hms_application.table;
    cpu_set_t related = hms_read_cpu_set(hms_linux.cpus[core], "cpufreq/related_cpus");
    for (uint32_t other = 0u; other < table->core_count; other++) {
        if (hms_is_used(other) && table->cores[other].clock != table->cores[core].clock &&
            CPU_ISSET((size_t)hms_linux.cpus[other], &related)) {
            hms_fail("CPUs %d and %d have one clock, but the table sets their frequencies separately. Put them in one "
                     "cluster with 'clock shared'.",
                     hms_linux.cpus[core], hms_linux.cpus[other]);
        }
    }
}

static bool sets_frequency(uint32_t core) {
    return hms_linux.cpufreq && hms_is_used(core);
}

static bool has_access(int cpu, const char *name, int mode) {
    char path[PATH_MAX];
    hms_cpu_path(cpu, name, path);
    return faccessat(AT_FDCWD, path, mode, AT_EACCESS) == 0;
}

/* A table without sleeps forbids deep states too. It needs no rights for that where there are none, or in a trial. */
static bool limits_sleep(uint32_t core) {
    bool sleeps = false;
    for (uint32_t mode = 0u; hms_program_of(mode) != NULL; mode++) {
        sleeps = sleeps || hms_program_of(mode)->table->sleeps != NULL || hms_program_of(mode)->rester != NULL;
    }
    int cpu = hms_linux.cpus[core];
    return hms_linux.cpuidle && hms_is_used(core) &&
           (sleeps || has_access(cpu, LATENCY_LIMIT, W_OK) ||
            (hms_linux.realtime && has_access(cpu, "cpuidle/state0", F_OK)));
}

static void claim_frequency(uint32_t core) {
    int cpu = hms_linux.cpus[core];
    char governor[64];
    if (!hms_read_cpu_file(cpu, GOVERNOR, governor, sizeof governor)) {
        hms_fail("CPU %d has no cpufreq under %s, so its frequency cannot be set. To run at whatever frequency it has, "
                 "add --no-cpufreq.",
                 cpu, hms_linux.sysfs);
    }
    for (uint32_t mode = 0u; hms_program_of(mode) != NULL; mode++) {
        check_frequencies(hms_program_of(mode)->table, core);
    }
    check_clock(core);
    hms_claim_setting(cpu, GOVERNOR, GOVERNOR_REMEDY);
    /* Read again, now that no other run can have changed it. That governor would keep the table's last frequency. */
    if (hms_read_cpu_file(cpu, GOVERNOR, governor, sizeof governor) && strcmp(governor, "userspace") == 0) {
        hms_claim_setting(cpu, SPEED, GOVERNOR_REMEDY);
    }
}

void hms_take_power_control(void) {
    const hms_table *table = hms_application.table;
    cores = hms_allocate(table->core_count, sizeof *cores);
    for (uint32_t core = 0u; core < table->core_count; core++) {
        cores[core].speed = cores[core].latency = -1;
        if (sets_frequency(core)) {
            claim_frequency(core);
        }
        if (limits_sleep(core)) {
            hms_claim_setting(hms_linux.cpus[core], LATENCY_LIMIT, LATENCY_REMEDY);
        }
    }
    hms_guard_settings();
    for (uint32_t core = 0u; core < table->core_count; core++) {
        int cpu = hms_linux.cpus[core];
        if (sets_frequency(core)) {
            hms_change_setting(cpu, GOVERNOR, "userspace", GOVERNOR_REMEDY);
            cores[core].speed = open_control(cpu, SPEED);
        }
        if (limits_sleep(core)) {
            hms_change_setting(cpu, LATENCY_LIMIT, "1", LATENCY_REMEDY);
            cores[core].latency = open_control(cpu, LATENCY_LIMIT);
        }
    }
}

static void set(int file, uint64_t value, const char *what, uint32_t core) {
    char text[24];
    int length = snprintf(text, sizeof text, "%" PRIu64 "\n", value);
    if (file >= 0 && !hms_is_restoring() && write(file, text, (size_t)length) != length && !hms_is_restoring()) {
        hms_fail("Cannot set the %s of CPU %d to %" PRIu64 ": %s.", what, hms_linux.cpus[core], value, strerror(errno));
    }
}

/* Every CPU of the clock is written to, in case the hardware gives each a clock of its own. */
void hms_set_frequency(uint32_t clock, uint64_t frequency_hz) {
    const hms_table *table = hms_application.table;
    for (uint32_t core = clock; core < table->core_count && table->cores[core].clock == clock; core++) {
        set(cores[core].speed, kilohertz(core, frequency_hz), "frequency in kHz", core);
    }
}

/* Drivers without a list of levels give a measured mean as the current frequency, which says nothing of a limit. */
uint64_t hms_throttled_hz(uint32_t core, uint64_t frequency_hz) {
    if (!sets_frequency(core)) {
        return 0u;
    }
    uint64_t most = hms_read_cpu_number(hms_linux.cpus[core], "cpufreq/scaling_max_freq");
    uint64_t current = hms_read_cpu_number(hms_linux.cpus[core], "cpufreq/scaling_cur_freq");
    uint64_t held = lists(cores[core].levels, current) && current < most ? current : most;
    return held < kilohertz(core, frequency_hz) ? 1000u * held : 0u;
}

/* A limit of 0 would mean none at all. */
void hms_allow_sleep(uint32_t core, uint64_t nanoseconds) {
    set(cores[core].latency, nanoseconds < 1000u ? 1u : (nanoseconds + 999u) / 1000u, "latency limit in us", core);
}
