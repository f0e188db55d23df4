/* The Linux port's command line. */
#include "hms_linux_internal.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

hms_options hms_linux = {"/sys/devices/system/cpu", NULL, 80, true, true, true};

static const char usage[] =
    "Plays the table of system %s. Exits with 1 if a job overran, and with 2 if it cannot run.\n"
    "\n"
    "  --passes N           Stop after N passes of the table. The default is to run until Ctrl-C.\n"
    "  --trace FILE         Write what ran, for 'hms verify MODEL TABLE --trace FILE'.\n"
    "  --cpus CLUSTER=LIST  The CPUs of a cluster, such as big=4-5. Give it once for each cluster.\n"
    "  --priority N         The jobs' SCHED_FIFO priority, 1 to 98; 80 by default. Timers run one above.\n"
    "  --no-cpufreq         Leave the frequencies alone.\n"
    "  --no-cpuidle         Leave the idle states alone.\n"
    "  --no-realtime        Run under the ordinary scheduler, which needs no rights and keeps no deadlines.\n"
    "  --calibrate SECONDS  Measure dispatch, migration and switch, and print them as lines of a model.\n"
    "  --measure JOBS       Run so many jobs of each task alone, and print each task's longest time.\n"
    "  --sysfs DIR          In place of /sys/devices/system/cpu.\n";

static FILE *trace;
static uint64_t worst_lateness;

void hms_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(2);
}

void *hms_allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (memory == NULL) {
        hms_fail("There is not enough memory.");
    }
    return memory;
}

static const char *value_of(char **option) {
    if (option[1] == NULL) {
        hms_fail("%s needs a value. See --help.", option[0]);
    }
    return option[1];
}

static uint64_t number_of(char **option, uint64_t most) {
    const char *text = value_of(option);
    char *rest;
    uint64_t number = strtoull(text, &rest, 10);
    if (text[0] < '0' || text[0] > '9' || *rest != '\0' || number < 1u || number > most) {
        hms_fail("%s takes a whole number from 1 to %" PRIu64 ", not '%s'.", option[0], most, text);
    }
    return number;
}

static void observe(uint64_t lateness, bool migrated) {
    (void)migrated;
    worst_lateness = lateness > worst_lateness ? lateness : worst_lateness;
}

static void write_trace(const char *text) {
    fputs(text, trace);
}

static int play(uint64_t passes, const char *trace_name) {
    if (trace_name != NULL && HMS_TRACE_EVENTS == 0) {
        hms_fail("This program has no trace buffer. Build it with HMS_TRACE_EVENTS above 0.");
    }
    if (trace_name != NULL && (trace = fopen(trace_name, "w")) == NULL) {
        hms_fail("Cannot write %s: %s.", trace_name, strerror(errno));
    }
    hms_setup();
    uint64_t now = hms_play(&hms_application, passes, observe, false);
    hms_restore_power_control();
    if (trace != NULL) {
        hms_runtime_report(now, hms_linux.cpufreq, write_trace);
        if (ferror(trace) || fclose(trace) != 0) {
            hms_fail("Cannot write %s: %s.", trace_name, strerror(errno));
        }
    }
    /* Not through stderr's stream, whose lock a suspended job may hold. */
    dprintf(2, "%s ran for %.3f s: %" PRIu32 " %s, and jobs started at most %" PRIu64 " us late.\n",
            hms_application.table->name, (double)now / HMS_NANOSECONDS, hms_overruns,
            hms_overruns == 1u ? "overrun" : "overruns", (worst_lateness + 999u) / 1000u);
    return hms_overruns == 0u ? 0 : 1;
}

int main(int argc, char **argv) {
    const hms_table *table = hms_application.table;
    const char *trace_name = NULL;
    uint64_t passes = 0u;
    uint64_t calibrate = 0u;
    uint64_t measure = 0u;

    hms_linux.cpus = hms_allocate(table->core_count, sizeof *hms_linux.cpus);
    for (uint32_t core = 0u; core < table->core_count; core++) {
        hms_linux.cpus[core] = HMS_NO_CPU;
    }
    for (char **option = argv + 1; option < argv + argc; option++) {
        if (strcmp(*option, "--help") == 0) {
            printf(usage, table->name);
            return 0;
        } else if (strcmp(*option, "--no-cpufreq") == 0) {
            hms_linux.cpufreq = false;
        } else if (strcmp(*option, "--no-cpuidle") == 0) {
            hms_linux.cpuidle = false;
        } else if (strcmp(*option, "--no-realtime") == 0) {
            hms_linux.realtime = false;
        } else if (strcmp(*option, "--passes") == 0) {
            passes = number_of(option++, UINT32_MAX);
        } else if (strcmp(*option, "--priority") == 0) {
            hms_linux.priority = (int)number_of(option++, 98u);
        } else if (strcmp(*option, "--calibrate") == 0) {
            calibrate = number_of(option++, 86400u);
        } else if (strcmp(*option, "--measure") == 0) {
            measure = number_of(option++, UINT32_MAX);
        } else if (strcmp(*option, "--trace") == 0) {
            trace_name = value_of(option++);
        } else if (strcmp(*option, "--sysfs") == 0) {
            hms_linux.sysfs = value_of(option++);
        } else if (strcmp(*option, "--cpus") == 0) {
            hms_assign_cpus(value_of(option++));
        } else {
            hms_fail("There is no option %s. See --help.", *option);
        }
    }
    if ((calibrate != 0u) + (measure != 0u) + (passes != 0u || trace_name != NULL) > 1) {
        hms_fail("--calibrate and --measure each take a run of their own, without --passes or --trace.");
    }
    hms_linux.cpuidle = hms_linux.cpuidle && table->sleeps != NULL;
    hms_choose_cpus();
    if (hms_linux.realtime && mlockall(MCL_CURRENT | MCL_FUTURE) != 0) {
        hms_fail("Cannot lock the program in memory: %s. Run as root, or with CAP_IPC_LOCK and CAP_SYS_NICE, or try "
                 "it with --no-realtime.",
                 strerror(errno));
    }
    hms_take_power_control();
    if (calibrate != 0u) {
        hms_calibrate(calibrate);
    } else if (measure != 0u) {
        hms_measure(measure);
    } else {
        return play(passes, trace_name);
    }
    return 0;
}
