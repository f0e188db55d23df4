/*
 * Plays a compiled table for `hms verify --c`, with no real time, and prints what the table is and each call of a hook.
 * Every job takes all the time that it is given, so a periodic one is called late just where its slices end.
 * HMS_TABLE names the table. The arguments are the tick to stop at, and the most timers to serve.
 */
#include "hms_dispatch.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

extern const hms_table HMS_TABLE;

#ifdef HMS_CHANNELS
#include "hms_channels.h"

/* The real channels need the user's types, and have no bearing on when jobs run. */
static void ignore(const hms_table *table, hms_job_event event, uint32_t task, uint32_t core) {
    (void)table;
    (void)event;
    (void)task;
    (void)core;
}

extern const hms_channels HMS_CHANNELS;
const hms_channels HMS_CHANNELS = {.listener = {ignore}};
#endif

static hms_time now;
static hms_time *timers;

static void print(const char *kind, uint32_t subject, int64_t state) {
    printf("%s %" PRIu32 " %" PRIu64 " %" PRId64 "\n", kind, subject, now, state);
}

void hms_port_set_timer(uint32_t core, hms_time at) {
    timers[core] = at;
}

void hms_port_set_frequency(uint32_t core, uint64_t frequency_hz) {
    print("CLOCK", core, (int64_t)frequency_hz);
}

void hms_port_run(uint32_t core, uint32_t task, uint32_t job, bool resume) {
    print("CORE", core, (int64_t)(((uint64_t)task << 32u) | job));
    if (!resume) {
        print("START", task, job);
    }
}

void hms_port_idle(uint32_t core) {
    print("CORE", core, -1);
}

void hms_port_overrun(uint32_t task, uint32_t job) {
    print("END", task, job);
    hms_discard(&HMS_TABLE, task);
}

void hms_port_sleep(uint32_t domain, uint32_t state) {
    print("SLEEP", domain, state);
}

void hms_port_wake(uint32_t domain) {
    print("SLEEP", domain, -1);
}

static void describe(const hms_table *table) {
    printf("a tick of %" PRIu64 "/%" PRIu64 " s\n", table->tick_numerator, table->tick_denominator);
    for (uint32_t core = 0u; core < table->core_count; core++) {
        printf("core %s %" PRIu32 "\n", table->cores[core].cluster, table->cores[core].index);
    }
    for (uint32_t task = 0u; task < table->task_count; task++) {
        printf("task %s\n", table->tasks[task].name);
    }
    puts("no more tasks");
}

int main(int argc, char **argv) {
    const hms_table *table = &HMS_TABLE;
    uint32_t count = (table->sleeps == NULL) ? table->core_count : table->sleeps->domain_count;
    timers = malloc(count * sizeof *timers);
    if ((argc != 3) || (timers == NULL)) {
        return EXIT_FAILURE;
    }
    hms_time end = strtoull(argv[1], NULL, 10);
    describe(table);
    for (uint32_t timer = 0u; timer < count; timer++) {
        timers[timer] = HMS_NEVER;
    }
    hms_start(table);
    for (uint32_t task = 0u; task < table->task_count; task++) {
        hms_arrive(table, task);
    }
    for (uint64_t steps = strtoull(argv[2], NULL, 10); steps > 0u; steps--) {
        uint32_t next = 0u;
        for (uint32_t timer = 1u; timer < count; timer++) {
            next = (timers[timer] < timers[next]) ? timer : next;
        }
        if (timers[next] >= end) {
            return (fflush(stdout) == 0) ? EXIT_SUCCESS : EXIT_FAILURE;
        }
        now = (timers[next] > now) ? timers[next] : now;
        hms_timer(table, next);
    }
    fputs("It sets far more timers than the table has rows.\n", stderr);
    return EXIT_FAILURE;
}
