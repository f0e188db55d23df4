/*
 * Frequencies through cpufreq's userspace governor, and sleeps through each CPU's resume latency limit. Every setting
 * that is changed is put back when the program ends, by any signal but SIGKILL too.
 */
#include "hms_linux_internal.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LATENCY_LIMIT "power/pm_qos_resume_latency_us"

typedef struct {
    char path[PATH_MAX];
    char value[64];
} setting;

typedef struct {
    int speed; /* open files, or -1 */
    int latency;
} controls;

static setting *saved;
static volatile sig_atomic_t saved_count;
static volatile sig_atomic_t restoring;
static controls *cores;

static void path_of(int cpu, const char *name, char *path) {
    if (snprintf(path, PATH_MAX, "%s/cpu%d/%s", hms_linux.sysfs, cpu, name) >= PATH_MAX) {
        hms_fail("The path %s is too long.", hms_linux.sysfs);
    }
}

bool hms_read_cpu_file(int cpu, const char *name, char *text, size_t size) {
    char path[PATH_MAX];
    path_of(cpu, name, path);
    FILE *file = fopen(path, "r");
    bool found = file != NULL && fgets(text, (int)size, file) != NULL;
    if (file != NULL) {
        fclose(file);
    }
    text[found ? strcspn(text, "\n") : 0u] = '\0';
    return found;
}

uint64_t hms_read_cpu_number(int cpu, const char *name) {
    char text[32];
    return hms_read_cpu_file(cpu, name, text, sizeof text) ? strtoull(text, NULL, 10) : 0u;
}

/* Safe in a signal handler. */
static bool write_file(const char *path, const char *text) {
    int file = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
    bool written = file >= 0 && write(file, text, strlen(text)) == (ssize_t)strlen(text);
    int cause = errno;
    if (file >= 0) {
        close(file);
    }
    errno = cause;
    return written;
}

void hms_restore_power_control(void) {
    static const char warning[] = "warning: A governor or a latency limit could not be put back.\n";
    restoring = 1;
    /* Backwards: CPUs of one policy share a file, and only the first of them saw its original value. */
    for (int i = saved_count; i-- > 0;) {
        if (!write_file(saved[i].path, saved[i].value) && write(2, warning, sizeof warning - 1u) < 0) {
            break;
        }
    }
    saved_count = 0;
}

static void restore_and_die(int number) {
    hms_restore_power_control();
    raise(number);
}

static void restore_on_signals(void) {
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGILL,  SIGTRAP, SIGABRT, SIGBUS,  SIGFPE, SIGUSR1,
                                SIGSEGV, SIGUSR2, SIGPIPE, SIGALRM, SIGTERM, SIGXCPU, SIGXFSZ, SIGSYS};
    struct sigaction action = {.sa_handler = restore_and_die, .sa_flags = (int)(SA_RESETHAND | SA_ONSTACK)};
    sigfillset(&action.sa_mask);
    for (size_t i = 0u; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction before;
        if (sigaction(fatal[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(fatal[i], &action, NULL);
        }
    }
}

static void change(int cpu, const char *name, const char *value, const char *remedy) {
    setting *old = &saved[saved_count];
    path_of(cpu, name, old->path);
    if (!hms_read_cpu_file(cpu, name, old->value, sizeof old->value)) {
        hms_fail("Cannot read %s. %s", old->path, remedy);
    }
    saved_count++;
    if (!write_file(old->path, value)) {
        saved_count--;
        hms_fail("Cannot write '%s' to %s: %s. %s", value, old->path, strerror(errno),
                 errno == EACCES || errno == EPERM ? "Run as root." : remedy);
    }
}

static int open_control(int cpu, const char *name) {
    char path[PATH_MAX];
    path_of(cpu, name, path);
    int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0) {
        hms_fail("Cannot write to %s: %s. Run as root.", path, strerror(errno));
    }
    return file;
}

static uint64_t kilohertz(uint64_t frequency_hz) {
    return (frequency_hz + 999u) / 1000u;
}

static bool lists(const char *list, uint64_t wanted) {
    for (char *rest;; list = rest) {
        uint64_t number = strtoull(list, &rest, 10);
        if (rest == list || number == wanted) {
            return rest != list;
        }
    }
}

/* cpufreq would silently run at another frequency in place of one that it lacks or forbids. */
static void check_frequencies(uint32_t core) {
    const hms_table *table = hms_application.table;
    const hms_core *layout = &table->cores[core];
    int cpu = hms_linux.cpus[core];
    char list[4096];
    bool listed = hms_read_cpu_file(cpu, "cpufreq/scaling_available_frequencies", list, sizeof list);
    uint64_t least = hms_read_cpu_number(cpu, "cpufreq/scaling_min_freq");
    uint64_t most = hms_read_cpu_number(cpu, "cpufreq/scaling_max_freq");
    for (uint32_t row = 0u; row < layout->row_count; row++) {
        hms_slice slice;
        table->unpack(layout->rows, row, &slice);
        uint64_t wanted = kilohertz(slice.frequency_hz);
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
    char text[4096];
    int related[CPU_SETSIZE];
    hms_read_cpu_file(hms_linux.cpus[core], "cpufreq/related_cpus", text, sizeof text);
    for (int i = hms_parse_cpus(text, related, CPU_SETSIZE); i-- > 0;) {
        for (uint32_t other = 0u; other < table->core_count; other++) {
            if (hms_linux.cpus[other] == related[i] && table->cores[other].row_count > 0u &&
                table->cores[other].clock != table->cores[core].clock) {
                hms_fail("CPUs %d and %d have one clock, but the table sets their frequencies separately. Put them in "
                         "one cluster with 'clock shared'.",
                         hms_linux.cpus[core], related[i]);
            }
        }
    }
}

void hms_take_power_control(void) {
    const hms_table *table = hms_application.table;
    saved = hms_allocate(2u * table->core_count, sizeof *saved);
    cores = hms_allocate(table->core_count, sizeof *cores);
    for (uint32_t core = 0u; core < table->core_count; core++) {
        char governor[64];
        cores[core] = (controls){-1, -1};
        if (hms_linux.cpufreq && table->cores[core].row_count > 0u) {
            if (!hms_read_cpu_file(hms_linux.cpus[core], "cpufreq/scaling_governor", governor, sizeof governor)) {
                hms_fail("CPU %d has no cpufreq under %s, so its frequency cannot be set. To run at whatever "
                         "frequency it has, add --no-cpufreq.",
                         hms_linux.cpus[core], hms_linux.sysfs);
            }
            check_frequencies(core);
            check_clock(core);
        }
    }
    atexit(hms_restore_power_control);
    restore_on_signals();
    for (uint32_t core = 0u; core < table->core_count; core++) {
        int cpu = hms_linux.cpus[core];
        if (hms_linux.cpufreq && table->cores[core].row_count > 0u) {
            change(cpu, "cpufreq/scaling_governor", "userspace",
                   "The kernel needs the userspace governor (modprobe cpufreq_userspace), and intel_pstate and "
                   "amd_pstate their passive mode.");
            cores[core].speed = open_control(cpu, "cpufreq/scaling_setspeed");
        }
        if (hms_linux.cpuidle && table->cores[core].row_count > 0u) {
            change(cpu, LATENCY_LIMIT, "1", "To leave the sleeps to the kernel, add --no-cpuidle.");
            cores[core].latency = open_control(cpu, LATENCY_LIMIT);
        }
    }
}

static void set(int file, uint64_t value, const char *what, uint32_t core) {
    char text[24];
    int length = snprintf(text, sizeof text, "%" PRIu64 "\n", value);
    if (file >= 0 && !restoring && write(file, text, (size_t)length) != length && !restoring) {
        hms_fail("Cannot set the %s of CPU %d to %" PRIu64 ": %s.", what, hms_linux.cpus[core], value, strerror(errno));
    }
}

/* Every CPU of the clock is written to, in case the hardware gives each a clock of its own. */
void hms_set_frequency(uint32_t clock, uint64_t frequency_hz) {
    const hms_table *table = hms_application.table;
    for (uint32_t core = clock; core < table->core_count && table->cores[core].clock == clock; core++) {
        set(cores[core].speed, kilohertz(frequency_hz), "frequency in kHz", core);
    }
}

/* A limit of 0 would mean none at all. */
void hms_allow_sleep(uint32_t core, uint64_t nanoseconds) {
    set(cores[core].latency, nanoseconds < 1000u ? 1u : (nanoseconds + 999u) / 1000u, "latency limit in us", core);
}
