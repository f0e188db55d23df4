/* Measures what a model needs to know of this machine: the overheads, and each task's execution time. */
#include "hms_linux_internal.h"

#include <inttypes.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>

#define SWITCHES 200u
#define HISTOGRAM_MICROSECONDS 20000u

typedef struct {
    uint64_t count;
    uint64_t worst; /* in microseconds */
    uint64_t histogram[HISTOGRAM_MICROSECONDS];
} samples;

static samples *dispatches;
static samples *migrations;

static uint64_t microseconds(uint64_t nanoseconds) {
    return (nanoseconds + 999u) / 1000u;
}

static void add(samples *to, uint64_t nanoseconds) {
    uint64_t time = microseconds(nanoseconds);
    to->count++;
    to->worst = time > to->worst ? time : to->worst;
    to->histogram[time < HISTOGRAM_MICROSECONDS ? time : HISTOGRAM_MICROSECONDS - 1u]++;
}

static uint64_t percentile(const samples *of, uint64_t percent) {
    uint64_t seen = 0u;
    for (uint64_t time = 0u; time + 1u < HISTOGRAM_MICROSECONDS; time++) {
        seen += of->histogram[time];
        if (100u * seen >= percent * of->count) {
            return time;
        }
    }
    return of->worst;
}

static void print_line(const char *keyword, uint64_t value, const char *what, const samples *from) {
    printf("%s %" PRIu64 " us // %s: median %" PRIu64 " us, 99%% within %" PRIu64 " us, worst %" PRIu64
           " us, of %" PRIu64 "\n",
           keyword, value, what, percentile(from, 50u), percentile(from, 99u), from->worst, from->count);
}

static bool is_first_used_of_cluster(uint32_t core) {
    const hms_core *cores = hms_application.table->cores;
    for (uint32_t other = core - cores[core].index; other < core; other++) {
        if (hms_is_used(other)) {
            return false;
        }
    }
    return hms_is_used(core);
}

/* Overheads */

static uint64_t lowest_hz(uint32_t core) {
    return 1000u * hms_read_cpu_number(hms_linux.cpus[core], "cpufreq/scaling_min_freq");
}

static void time_switches(uint32_t core, samples *switches) {
    uint64_t ends[] = {lowest_hz(core), hms_application.top_hz[core]};
    for (uint32_t i = 0u; i < SWITCHES; i++) {
        uint64_t before = hms_nanoseconds(CLOCK_MONOTONIC);
        hms_set_frequency(hms_application.table->cores[core].clock, ends[i % 2u]);
        add(switches, hms_nanoseconds(CLOCK_MONOTONIC) - before);
    }
}

/*
 * A driver may return before the clock has settled, so what it states is a floor. A change in the middle of a job
 * begins as late as a job does: after a timer and another thread have woken.
 */
static void print_switch(uint32_t core, const samples *switches) {
    uint64_t stated = hms_read_cpu_number(hms_linux.cpus[core], "cpufreq/cpuinfo_transition_latency");
    stated = stated >= UINT32_MAX ? 0u : microseconds(stated);
    printf("// In cluster %s, whose driver states %" PRIu64 " us, with %" PRIu64 " us for the timer:\n",
           hms_application.table->cores[core].cluster, stated, dispatches->worst);
    print_line("switch", dispatches->worst + (switches->worst > stated ? switches->worst : stated), "the change alone",
               switches);
}

static void observe(uint64_t lateness, bool migrated) {
    add(migrated ? migrations : dispatches, lateness);
}

static void spin(uint32_t job) {
    for (volatile uint32_t forever = job;; forever++) {
    }
}

static void unpack(const void *rows, uint32_t row, hms_slice *slice) {
    *slice = ((const hms_slice *)rows)[row];
}

/*
 * A table in milliseconds, played by the port itself. One job goes from core to core with no gap. On each core a second
 * job takes over from it, and later starts from idle. They are sporadic and endless, so none ever overruns.
 */
static const hms_program *probe(void) {
    static hms_table table;
    static hms_program program;
    const hms_table *real = hms_application.table;
    uint32_t count = real->core_count;
    hms_core *cores = hms_allocate(count, sizeof *cores);
    hms_task *tasks = hms_allocate(count + 1u, sizeof *tasks);
    hms_function *functions = hms_allocate(count + 1u, sizeof *functions);
    hms_time start = 0u;
    for (uint32_t core = 0u; core < count; core++) {
        cores[core] = real->cores[core];
        cores[core].initial_hz = 0u;
        if (hms_is_used(core)) {
            hms_slice *rows = hms_allocate(3u, sizeof *rows);
            rows[0] = (hms_slice){.start = start, .length = 2u, .task = count};
            rows[1] = (hms_slice){.start = start + 2u, .length = 1u, .task = core};
            rows[2] = (hms_slice){.start = start + 4u, .length = 1u, .task = core};
            cores[core].rows = rows;
            cores[core].row_count = 3u;
            start += 2u;
        }
    }
    for (uint32_t task = 0u; task <= count; task++) {
        tasks[task] = (hms_task){.name = "probe", .sporadic = true};
        functions[task] = spin;
    }
    table = (hms_table){.name = "probe",
                        .tick_numerator = 1u,
                        .tick_denominator = 1000u,
                        .horizon = start + 6u,
                        .core_count = count,
                        .task_count = count + 1u,
                        .cores = cores,
                        .tasks = tasks,
                        .unpack = unpack,
                        .core_states = hms_allocate(count, sizeof(hms_core_state)),
                        .task_states = hms_allocate(count + 1u, sizeof(hms_task_state))};
    program = (hms_program){
        &table, functions, hms_application.top_hz, hms_allocate(count, sizeof(hms_request)), count, NULL, NULL, NULL};
    return &program;
}

void hms_calibrate(uint64_t seconds) {
    const hms_table *table = hms_application.table;
    const hms_program *program = probe();
    samples **switches = hms_allocate(table->core_count, sizeof *switches);
    dispatches = hms_allocate(1u, sizeof *dispatches);
    migrations = hms_allocate(1u, sizeof *migrations);
    for (uint32_t core = 0u; core < table->core_count && hms_linux.cpufreq; core++) {
        if (is_first_used_of_cluster(core)) {
            switches[core] = hms_allocate(1u, sizeof(samples));
            time_switches(core, switches[core]);
        }
        if (hms_is_used(core)) {
            hms_set_frequency(table->cores[core].clock, lowest_hz(core));
        }
    }
    hms_play(program, 1000u * seconds / program->table->horizon + 1u, observe, true);
    for (uint32_t core = 0u; core < table->core_count; core++) {
        if (switches[core] != NULL) {
            print_switch(core, switches[core]);
        }
    }
    printf("// In the system%s:\n", hms_linux.cpufreq ? ", measured at the lowest frequencies" : "");
    print_line("dispatch", dispatches->worst, "from the timer to the job", dispatches);
    if (migrations->count > 0u) {
        /* A rare delay of the machine may hit either kind alone, so the medians' difference is a floor. */
        uint64_t usual = percentile(migrations, 50u) - percentile(dispatches, 50u);
        uint64_t extra = migrations->worst > dispatches->worst ? migrations->worst - dispatches->worst : 0u;
        bool slower = percentile(migrations, 50u) > percentile(dispatches, 50u);
        print_line("migration", slower && usual > extra ? usual : extra, "dispatch included", migrations);
        printf("// Add to migration the time that your jobs take to refill their caches.\n");
    }
}

/* Execution times */

typedef struct {
    sem_t go;
    uint64_t jobs;
    uint64_t *longest;
} measurement;

/* The thread's own clock leaves out the time for which the kernel throttles a busy real-time thread. */
static void *run_jobs(void *argument) {
    measurement *run = argument;
    hms_add_signal_stack();
    while (sem_wait(&run->go) != 0) {
    }
    for (uint64_t job = 0u; job < run->jobs; job++) {
        for (uint32_t task = 0u; task < hms_application.table->task_count; task++) {
            uint64_t before = hms_nanoseconds(CLOCK_THREAD_CPUTIME_ID);
            hms_application.functions[task]((uint32_t)job);
            uint64_t time = hms_nanoseconds(CLOCK_THREAD_CPUTIME_ID) - before;
            run->longest[task] = time > run->longest[task] ? time : run->longest[task];
        }
    }
    return NULL;
}

void hms_measure(uint64_t jobs) {
    const hms_table *table = hms_application.table;
    hms_setup();
    for (uint32_t core = 0u; core < table->core_count; core++) {
        if (is_first_used_of_cluster(core)) {
            measurement run = {.jobs = jobs, .longest = hms_allocate(table->task_count, sizeof(uint64_t))};
            pthread_t thread;
            sem_init(&run.go, 0, 0u);
            hms_set_frequency(table->cores[core].clock, hms_application.top_hz[core]);
            hms_start_thread(&thread, hms_linux.cpus[core], hms_linux.priority, run_jobs, &run);
            sem_post(&run.go);
            pthread_join(thread, NULL);
            printf("// The longest of %" PRIu64 " jobs on CPU %d%s:\n", jobs, hms_linux.cpus[core],
                   hms_linux.cpufreq ? ", at the top frequency" : "");
            for (uint32_t task = 0u; task < table->task_count; task++) {
                printf("task %s takes %" PRIu64 " us on %s\n", table->tasks[task].name, microseconds(run.longest[task]),
                       table->cores[core].cluster);
            }
            free(run.longest);
        }
    }
}
