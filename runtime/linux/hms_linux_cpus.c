/* Maps the table's cores to Linux's CPUs. */
#include "hms_linux_internal.h"

#include <errno.h>
#include <inttypes.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

int hms_parse_cpus(const char *text, int *cpus, int most) {
    int count = 0;
    while (*text != '\0') {
        char *rest;
        if (*text < '0' || *text > '9') {
            return -1;
        }
        long first = strtol(text, &rest, 10);
        long last = *rest == '-' ? strtol(rest + 1, &rest, 10) : first;
        if (last < first || last >= CPU_SETSIZE || last - first >= most - count) {
            return -1;
        }
        while (first <= last) {
            cpus[count++] = (int)first++;
        }
        text = rest + strspn(rest, ", ");
    }
    return count;
}

static int cluster_size(uint32_t first) {
    const hms_table *table = hms_application.table;
    uint32_t core = first + 1u;
    while (core < table->core_count && table->cores[core].index != 0u) {
        core++;
    }
    return (int)(core - first);
}

void hms_assign_cpus(const char *option) {
    const hms_table *table = hms_application.table;
    size_t length = strcspn(option, "=");
    for (uint32_t core = 0u; core < table->core_count && option[length] == '='; core++) {
        const char *name = table->cores[core].cluster;
        if (strlen(name) == length && strncmp(name, option, length) == 0) {
            int size = cluster_size(core);
            if (hms_parse_cpus(option + length + 1, &hms_linux.cpus[core], size) != size) {
                hms_fail("--cpus %s: cluster %s has %d %s, so list that many CPUs, as in 0,1 or 0-3.", option, name,
                         size, size == 1 ? "core" : "cores");
            }
            return;
        }
    }
    hms_fail("--cpus %s names no cluster of the model. Write it as in --cpus %s=0-%d.", option, table->cores[0].cluster,
             cluster_size(0u) - 1);
}

/* Clusters are told apart by their top frequency. A wrong guess would put fast work on a slow core, so none is made. */
static bool is_kind_of(int cpu, uint32_t core) {
    const hms_table *table = hms_application.table;
    uint64_t top_hz = hms_application.top_hz[core];
    if (!hms_linux.cpufreq || (uint32_t)cluster_size(0u) == table->core_count) {
        return true;
    }
    for (uint32_t other = 0u; other < table->core_count; other++) {
        if (hms_application.top_hz[other] == top_hz &&
            strcmp(table->cores[other].cluster, table->cores[core].cluster) != 0) {
            hms_fail("Clusters %s and %s have the same top frequency, so their CPUs cannot be told apart. Name them "
                     "with --cpus %s=LIST.",
                     table->cores[core].cluster, table->cores[other].cluster, table->cores[core].cluster);
        }
    }
    return hms_read_cpu_number(cpu, "cpufreq/cpuinfo_max_freq") == top_hz / 1000u;
}

static int free_cpu_for(uint32_t core, const cpu_set_t *available) {
    const hms_core *layout = &hms_application.table->cores[core];
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        if (CPU_ISSET((size_t)cpu, available) && is_kind_of(cpu, core)) {
            return cpu;
        }
    }
    if (CPU_COUNT(available) == 0) {
        hms_fail("No CPU is left for core %" PRIu32 " of cluster %s: the table uses more cores than this program may "
                 "run on. Give the model fewer cores.",
                 layout->index, layout->cluster);
    }
    hms_fail("No free CPU has the top frequency of cluster %s, %" PRIu64 " kHz, in cpufreq. Name its CPUs with --cpus "
             "%s=LIST, or try the table with --no-cpufreq.",
             layout->cluster, hms_application.top_hz[core] / 1000u, layout->cluster);
}

void hms_choose_cpus(void) {
    const hms_table *table = hms_application.table;
    cpu_set_t available;
    /* The kernel cuts this mask down to the CPUs that may be used, among them isolated ones. */
    cpu_set_t inherited;
    cpu_set_t usable;
    memset(&usable, 0xFF, sizeof usable);
    if (sched_getaffinity(0, sizeof inherited, &inherited) != 0 || sched_setaffinity(0, sizeof usable, &usable) != 0 ||
        sched_getaffinity(0, sizeof usable, &usable) != 0 || sched_setaffinity(0, sizeof inherited, &inherited) != 0) {
        hms_fail("Cannot find out which CPUs may be used: %s.", strerror(errno));
    }
    available = inherited;
    for (uint32_t core = 0u; core < table->core_count; core++) {
        int cpu = hms_linux.cpus[core];
        if (cpu != HMS_NO_CPU) {
            if (!CPU_ISSET((size_t)cpu, &usable)) {
                hms_fail("CPU %d is absent, offline, outside this program's cpuset, or named twice. Change --cpus.",
                         cpu);
            }
            CPU_CLR((size_t)cpu, &usable);
            CPU_CLR((size_t)cpu, &available);
        }
    }
    for (uint32_t core = 0u; core < table->core_count; core++) {
        if (hms_linux.cpus[core] == HMS_NO_CPU && table->cores[core].row_count > 0u) {
            hms_linux.cpus[core] = free_cpu_for(core, &available);
            CPU_CLR((size_t)hms_linux.cpus[core], &available);
        }
    }
}
