/* The Linux port's command line. */
#include "hms_linux_internal.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static const char usage[] =
    "Plays the table of system %s. Exits with 1 if the run broke its model or its trace is cut,\n"
    "and with 2 if it cannot run.\n"
    "\n"
    "  --passes N           Stop after N passes of the table. The default is to run until Ctrl-C.\n"
    "  --trace FILE         Write what ran, for 'hms verify MODEL TABLE --trace FILE'.\n"
    "  --cpus CLUSTER=LIST  The CPUs of a cluster, such as big=4-5. Give it once for each cluster.\n"
    "  --priority N         The jobs' SCHED_FIFO priority, 1 to 98; 80 by default. Timers run one above.\n"
    "  --no-cpufreq         Leave the frequencies alone.\n"
    "  --no-cpuidle         Leave the idle states alone.\n"
    "  --no-realtime        Run under the ordinary scheduler, which needs no rights and keeps no deadlines.\n"
    "  --slow-motion N      Try the logic on any PC: the cores share its CPUs, and the clock runs N times\n"
    "                       slower and skips idle time. It implies the three options above.\n"
    "  --calibrate SECONDS  Measure dispatch, migration and switch, and print them as lines of a model.\n"
    "  --measure JOBS       Run so many jobs of each task alone, and print each task's longest time.\n"
    "  --sysfs DIR          In place of /sys/devices/system/cpu.\n";

static FILE *trace;
static uint64_t worst_lateness;

static const struct option options[] = {{"passes", required_argument, NULL, 'p'},
                                        {"trace", required_argument, NULL, 't'},
                                        {"cpus", required_argument, NULL, 'c'},
                                        {"priority", required_argument, NULL, 'P'},
                                        {"no-cpufreq", no_argument, NULL, 'F'},
                                        {"no-cpuidle", no_argument, NULL, 'I'},
                                        {"no-realtime", no_argument, NULL, 'R'},
                                        {"calibrate", required_argument, NULL, 'C'},
                                        {"measure", required_argument, NULL, 'm'},
                                        {"sysfs", required_argument, NULL, 's'},
                                        {"slow-motion", required_argument, NULL, 'S'},
                                        {"help", no_argument, NULL, 'h'},
                                        {NULL, 0, NULL, 0}};

static uint64_t number_of(const char *option, uint64_t most) {
    char *rest;
    uint64_t number = strtoull(optarg, &rest, 10);
    if (optarg[0] < '0' || optarg[0] > '9' || *rest != '\0' || number < 1u || number > most) {
        hms_fail("--%s takes a whole number from 1 to %" PRIu64 ", not '%s'.", option, most, optarg);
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

/* Returns whether all was well. It does not use stderr's stream, whose lock a suspended job may hold. */
static bool summarise(uint64_t now) {
    const hms_table *table = hms_application.table;
    bool cut = trace != NULL && hms_trace_is_full();
    dprintf(2, "%s ran for %.3f s%s: %" PRIu32 " %s, ", table->name, (double)now / HMS_NANOSECONDS,
            hms_linux.slow_motion == 0u ? "" : " of slow motion", hms_overruns,
            hms_overruns == 1u ? "overrun" : "overruns");
    if (hms_skips > 0u) {
        dprintf(2, "%" PRIu32 " skipped, ", hms_skips);
    }
    if (hms_faults > 0u) {
        dprintf(2, "%" PRIu32 " past a sporadic deadline or a start jitter, ", hms_faults);
    }
    dprintf(2, "and jobs started at most %" PRIu64 " us late.\n", (worst_lateness + 999u) / 1000u);
    for (uint32_t core = 0u; core < table->core_count; core++) {
        if (hms_throttle_seen(core) != 0u) {
            dprintf(2, "The kernel held CPU %d down to %" PRIu64 " kHz, as a thermal limit does.\n",
                    hms_linux.cpus[core], hms_throttle_seen(core) / 1000u);
        }
    }
    if (cut) {
        dprintf(2, "The trace lacks the end of the run. Run fewer passes, or build with HMS_TRACE_EVENTS above %d.\n",
                (int)HMS_TRACE_EVENTS);
    }
    return hms_overruns == 0u && hms_skips == 0u && hms_faults == 0u && !cut;
}

static int play(uint64_t passes, const char *trace_name) {
    if (trace_name != NULL && HMS_TRACE_EVENTS == 0) {
        hms_fail("This program has no trace buffer. Build it with HMS_TRACE_EVENTS above 0.");
    }
    if (trace_name != NULL && (trace = fopen(trace_name, "w")) == NULL) {
        hms_fail("Cannot write %s: %s.", trace_name, strerror(errno));
    }
    if (hms_linux.realtime) {
        hms_check_load();
    }
    hms_setup();
    uint64_t now = hms_play(&hms_application, passes, observe, false);
    hms_restore_settings();
    if (trace != NULL) {
        hms_runtime_report(now, hms_linux.cpufreq, write_trace);
        if (ferror(trace) || fclose(trace) != 0) {
            hms_fail("Cannot write %s: %s.", trace_name, strerror(errno));
        }
    }
    return summarise(now) ? 0 : 1;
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
    for (int option; (option = getopt_long(argc, argv, ":", options, NULL)) != -1;) {
        switch (option) {
        case 'p':
            passes = number_of("passes", UINT32_MAX);
            break;
        case 't':
            trace_name = optarg;
            break;
        case 'c':
            hms_assign_cpus(optarg);
            break;
        case 'P':
            hms_linux.priority = (int)number_of("priority", 98u);
            break;
        case 'F':
            hms_linux.cpufreq = false;
            break;
        case 'I':
            hms_linux.cpuidle = false;
            break;
        case 'R':
            hms_linux.realtime = false;
            break;
        case 'S':
            hms_linux.slow_motion = (uint32_t)number_of("slow-motion", 1000000u);
            hms_linux.cpufreq = hms_linux.cpuidle = hms_linux.realtime = false;
            break;
        case 'C':
            calibrate = number_of("calibrate", 86400u);
            break;
        case 'm':
            measure = number_of("measure", UINT32_MAX);
            break;
        case 's':
            hms_linux.sysfs = optarg;
            break;
        case 'h':
            printf(usage, table->name);
            return 0;
        case ':':
            hms_fail("%s needs a value. See --help.", argv[optind - 1]);
        default:
            hms_fail("There is no option %s. See --help.",
                     optopt != 0 && strncmp(argv[optind - 1], "--", 2u) != 0 ? "of one letter" : argv[optind - 1]);
        }
    }
    if (optind < argc) {
        hms_fail("There is no option %s. See --help.", argv[optind]);
    }
    if ((calibrate != 0u) + (measure != 0u) + (passes != 0u || trace_name != NULL || hms_linux.slow_motion != 0u) > 1) {
        hms_fail("--calibrate and --measure each take a run of their own, without --passes, --trace or --slow-motion.");
    }
    if (hms_linux.slow_motion != 0u) {
        hms_share_cpus();
    } else {
        hms_choose_cpus();
    }
    /* It forks, which would undo the locking of memory. */
    hms_take_power_control();
    if (hms_linux.realtime && mlockall(MCL_CURRENT | MCL_FUTURE) != 0) {
        hms_fail("Cannot lock the program in memory: %s. Run as root, or with CAP_IPC_LOCK and CAP_SYS_NICE, or try "
                 "it with --no-realtime.",
                 strerror(errno));
    }
    if (calibrate != 0u) {
        hms_calibrate(calibrate);
    } else if (measure != 0u) {
        hms_measure(measure);
    } else {
        return play(passes, trace_name);
    }
    return 0;
}
