/* Maps the table's cores to Linux's CPUs. */
#include "hms_linux_internal.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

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

/* What tells fast CPUs from slow ones. Both are 0 where sysfs does not say. */
typedef struct {
    uint64_t top_khz;
    uint64_t capacity;
} kind;

static kind kinds[CPU_SETSIZE];

static bool has_top_of(int cpu, uint32_t core) {
    uint64_t top_hz = hms_application.top_hz[core];
    return kinds[cpu].top_khz == top_hz / 1000u || kinds[cpu].top_khz == (top_hz + 999u) / 1000u;
}

/* Whether the machine's CPUs are all alike or, for a core, those with its top frequency. */
static bool are_alike(uint32_t core) {
    const kind *first = NULL;
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        if (kinds[cpu].top_khz != 0u && (core == HMS_NONE || has_top_of(cpu, core))) {
            first = first == NULL ? &kinds[cpu] : first;
            if (kinds[cpu].top_khz != first->top_khz || kinds[cpu].capacity != first->capacity) {
                return false;
            }
        }
    }
    return true;
}

/* A wrong guess would put fast work on a slow core, so none is made. */
static void require_distinct(uint32_t core) {
    const hms_table *table = hms_application.table;
    const char *name = table->cores[core].cluster;
    for (uint32_t other = 0u; other < table->core_count; other++) {
        if (hms_application.top_hz[other] == hms_application.top_hz[core] &&
            strcmp(table->cores[other].cluster, name) != 0) {
            hms_fail("Clusters %s and %s have the same top frequency, so their CPUs cannot be told apart. Name them "
                     "with --cpus %s=LIST.",
                     name, table->cores[other].cluster, name);
        }
    }
    if (!are_alike(core)) {
        hms_fail("Both fast and slow CPUs have the top frequency of cluster %s. Name its CPUs with --cpus %s=LIST.",
                 name, name);
    }
}

/* Prefers a CPU of the core's own kind, and then an isolated one. */
static int free_cpu_for(uint32_t core, const cpu_set_t *available, const cpu_set_t *isolated) {
    const hms_table *table = hms_application.table;
    const hms_core *layout = &table->cores[core];
    bool any_will_do = !hms_linux.cpufreq || ((uint32_t)cluster_size(0u) == table->core_count && are_alike(HMS_NONE));
    int best = HMS_NO_CPU;
    int best_rank = -1;
    if (!any_will_do) {
        require_distinct(core);
    }
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        int rank = (has_top_of(cpu, core) ? 2 : 0) + (CPU_ISSET((size_t)cpu, isolated) ? 1 : 0);
        if (CPU_ISSET((size_t)cpu, available) && (any_will_do || has_top_of(cpu, core)) && rank > best_rank) {
            best = cpu;
            best_rank = rank;
        }
    }
    if (CPU_COUNT(available) == 0) {
        hms_fail("No CPU is left for core %" PRIu32 " of cluster %s: the table uses more cores than this program may "
                 "run on, and two threads of one core count as one. Give the model fewer cores, or try it with "
                 "--slow-motion 100.",
                 layout->index, layout->cluster);
    }
    if (best == HMS_NO_CPU) {
        hms_fail("No free CPU has the top frequency of cluster %s, %" PRIu64 " kHz, in cpufreq. Name its CPUs with "
                 "--cpus %s=LIST, or try the table with --no-cpufreq.",
                 layout->cluster, hms_application.top_hz[core] / 1000u, layout->cluster);
    }
    return best;
}

/* Threads of one core slow each other down. That is allowed only for a trial, which keeps no deadlines anyway. */
static void take_whole_core(int cpu, cpu_set_t *available) {
    cpu_set_t siblings = hms_read_cpu_set(cpu, "topology/thread_siblings_list");
    CPU_CLR((size_t)cpu, available);
    for (int other = 0; other < CPU_SETSIZE && (hms_linux.realtime || hms_linux.cpufreq); other++) {
        if (other != cpu && CPU_ISSET((size_t)other, &siblings)) {
            CPU_CLR((size_t)other, available);
            for (uint32_t core = 0u; core < hms_application.table->core_count; core++) {
                if (hms_linux.cpus[core] == other) {
                    hms_fail("CPUs %d and %d are threads of one core, so they cannot serve as two. Change --cpus.", cpu,
                             other);
                }
            }
        }
    }
}

void hms_choose_cpus(void) {
    const hms_table *table = hms_application.table;
    cpu_set_t isolated = hms_read_cpu_set(HMS_NO_CPU, "isolated");
    cpu_set_t inherited;
    cpu_set_t usable;
    cpu_set_t available;
    /* The kernel cuts this mask down to the CPUs that may be used, among them isolated ones. */
    memset(&usable, 0xFF, sizeof usable);
    if (sched_getaffinity(0, sizeof inherited, &inherited) != 0 || sched_setaffinity(0, sizeof usable, &usable) != 0 ||
        sched_getaffinity(0, sizeof usable, &usable) != 0 || sched_setaffinity(0, sizeof inherited, &inherited) != 0) {
        hms_fail("Cannot find out which CPUs may be used: %s.", strerror(errno));
    }
    /* A program inherits all but the isolated CPUs, unless the user has chosen some, as with taskset. */
    CPU_OR(&available, &inherited, &isolated);
    CPU_AND(&available, &available, &usable);
    available = CPU_EQUAL(&available, &usable) ? usable : inherited;
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        kinds[cpu].top_khz = hms_read_cpu_number(cpu, "cpufreq/cpuinfo_max_freq");
        kinds[cpu].capacity = kinds[cpu].top_khz == 0u ? 0u : hms_read_cpu_number(cpu, "cpu_capacity");
    }
    for (uint32_t core = 0u; core < table->core_count; core++) {
        int cpu = hms_linux.cpus[core];
        if (cpu != HMS_NO_CPU) {
            if (!CPU_ISSET((size_t)cpu, &usable)) {
                hms_fail("CPU %d is absent, offline, outside this program's cpuset, or named twice. Change --cpus.",
                         cpu);
            }
            CPU_CLR((size_t)cpu, &usable);
            take_whole_core(cpu, &available);
        }
    }
    for (uint32_t core = 0u; core < table->core_count; core++) {
        if (hms_linux.cpus[core] == HMS_NO_CPU && hms_is_used(core)) {
            hms_linux.cpus[core] = free_cpu_for(core, &available, &isolated);
            take_whole_core(hms_linux.cpus[core], &available);
        }
    }
}

void hms_share_cpus(void) {
    cpu_set_t usable;
    int cpu = -1;
    if (sched_getaffinity(0, sizeof usable, &usable) != 0) {
        hms_fail("Cannot find out which CPUs may be used: %s.", strerror(errno));
    }
    for (uint32_t core = 0u; core < hms_application.table->core_count; core++) {
        if (hms_linux.cpus[core] != HMS_NO_CPU) {
            hms_fail("With --slow-motion the cores share all CPUs. Leave out --cpus, and narrow them with taskset.");
        }
        if (hms_is_used(core)) {
            do {
                cpu = (cpu + 1) % CPU_SETSIZE;
            } while (!CPU_ISSET((size_t)cpu, &usable));
            hms_linux.cpus[core] = cpu;
        }
    }
}
