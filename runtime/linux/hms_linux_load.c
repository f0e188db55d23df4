/* Linux keeps about 5% of each CPU from real-time threads, and a table of least energy is often that full. */
#include "hms_linux_internal.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#define SPARE_SHARE 0.05
#define RUNTIME "/proc/sys/kernel/sched_rt_runtime_us"

/* Whether the core is that full for some second, which is the kernel's period. */
static bool is_nearly_full(const hms_table *table, const hms_core *core) {
    double tick = (double)table->tick_numerator / (double)table->tick_denominator;
    double horizon = (double)table->horizon * tick;
    double busy = 0.0;
    double window = 0.0; /* the slices from `oldest` on, which began within a second of the latest one's end */
    uint64_t oldest = 0u;
    for (uint64_t row = 0u; row < 2u * (uint64_t)core->row_count; row++) {
        hms_slice slice;
        table->unpack(core->rows, (uint32_t)(row % core->row_count), &slice);
        double end = (double)(slice.start + slice.length) * tick + (row < core->row_count ? 0.0 : horizon);
        busy += (double)slice.length * tick / 2.0;
        window += (double)slice.length * tick;
        double before;
        for (;; oldest++) {
            table->unpack(core->rows, (uint32_t)(oldest % core->row_count), &slice);
            before = end - 1.0 - (double)slice.start * tick - (oldest < core->row_count ? 0.0 : horizon);
            if (before < (double)slice.length * tick) {
                break;
            }
            window -= (double)slice.length * tick;
        }
        if (window - (before > 0.0 ? before : 0.0) > 1.0 - SPARE_SHARE) {
            return true;
        }
    }
    return busy > (1.0 - SPARE_SHARE) * horizon;
}

static bool has_fair_server(void) {
    struct utsname system;
    int major = 0;
    int minor = 0;
    return uname(&system) == 0 && sscanf(system.release, "%d.%d", &major, &minor) == 2 && major * 1000 + minor >= 6012;
}

void hms_check_load(void) {
    const hms_table *table = hms_application.table;
    for (uint32_t core = 0u; core < table->core_count; core++) {
        int cpu = hms_linux.cpus[core];
        char name[80];
        char path[PATH_MAX];
        char text[32];
        bool full = false;
        for (uint32_t mode = 0u; hms_program_of(mode) != NULL; mode++) {
            full = full || is_nearly_full(hms_program_of(mode)->table, &hms_program_of(mode)->table->cores[core]);
        }
        if (!full) {
            continue;
        }
        if (hms_read_file(RUNTIME, text, sizeof text) && atol(text) >= 0) {
            dprintf(2,
                    "warning: The table fills over 95%% of CPU %d, so the kernel may stop its jobs. Write -1 to %s.\n",
                    cpu, RUNTIME);
        }
        /* Only root can read it, and only where debugfs is mounted. */
        snprintf(name, sizeof name, "kernel/debug/sched/fair_server/cpu%d/runtime", cpu);
        hms_cpu_path(HMS_NO_CPU, "../../..", path);
        snprintf(path + strlen(path), sizeof path - strlen(path), "/%s", name);
        if (hms_read_file(path, text, sizeof text) ? atol(text) > 0 : has_fair_server()) {
            dprintf(2,
                    "warning: The table fills over 95%% of CPU %d, and the kernel's fair server may take 50 ms of each "
                    "second for ordinary threads. Write 0 to /sys/%s.\n",
                    cpu, name);
        }
    }
}
