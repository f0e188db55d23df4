/*
 * Plays a compiled table for `hms verify --c`, with no real time, and prints what the table is and each call of a hook.
 * Every job takes all the time that it is given, so a periodic one is called late just where its slices end.
 * HMS_TABLE names the table, unless HMS_MODES is defined. The arguments are the tick to stop at, the most timers to
 * serve, the mode to start in, the mode to change to, and the tick of that change. It prints only what follows that
 * tick.
 */
#include "hms_dispatch.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef HMS_MODES
#include "hms_limits.h"
#include "hms_rests.h"

extern const hms_modes hms_all_modes;

/* The tables of modes name these, which only a port calls. */
bool hms_limits_start(const hms_watch *watch) {
    abort();
}

void hms_limits_see(const hms_watch *watch, hms_event_kind kind, uint32_t task, uint32_t job, uint64_t now) {
    abort();
}

void hms_rests_choose(const hms_rester *rester, const hms_table *table, uint32_t core, hms_time served, hms_time now,
                      hms_request *request) {
    abort();
}

static const hms_table *table_of(const char *mode) {
    uint64_t number = strtoull(mode, NULL, 10);
    return hms_all_modes.programs[(number < hms_all_modes.mode_count) ? number : 0u]->table;
}

static void describe_modes(void) {
    printf("%" PRIu32 " modes with a lead of %" PRIu64 " ticks\n", hms_all_modes.mode_count, hms_all_modes.lead);
    for (uint32_t i = 0u; i < hms_all_modes.change_count; i++) {
        const hms_mode_change *change = &hms_all_modes.changes[i];
        for (uint32_t point = 0u; point < change->point_count; point++) {
            printf("a point from mode %" PRIu32 " to mode %" PRIu32 " at tick %" PRIu64 " of %" PRIu64 "\n",
                   change->from, change->to, change->points[point], change->cycle);
        }
    }
    puts("no more points");
}

#define CHANGE hms_all_modes.change
#else
extern const hms_table HMS_TABLE;

#define table_of(mode) (&HMS_TABLE)
#define describe_modes()
#define CHANGE hms_change
#endif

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
static uint32_t timer_count;
static uint64_t steps_left;
static const hms_table *obeyed;
static bool silent;

static void print(const char *kind, uint32_t subject, int64_t state) {
    if (!silent) {
        printf("%s %" PRIu32 " %" PRIu64 " %" PRId64 "\n", kind, subject, now, state);
    }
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
    hms_discard(obeyed, task);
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

static uint32_t timers_of(const hms_table *table) {
    return (table->sleeps == NULL) ? table->core_count : table->sleeps->domain_count;
}

static void play_until(hms_time end) {
    for (; steps_left > 0u; steps_left--) {
        uint32_t next = 0u;
        for (uint32_t timer = 1u; timer < timer_count; timer++) {
            next = (timers[timer] < timers[next]) ? timer : next;
        }
        if (timers[next] >= end) {
            return;
        }
        now = (timers[next] > now) ? timers[next] : now;
        hms_timer(obeyed, next);
    }
    fputs("It sets far more timers than the table has rows.\n", stderr);
    exit(EXIT_FAILURE);
}

int main(int argc, char **argv) {
    if (argc != 6) {
        return EXIT_FAILURE;
    }
    const hms_table *from = table_of(argv[3]);
    const hms_table *to = table_of(argv[4]);
    timer_count = (timers_of(from) > timers_of(to)) ? timers_of(from) : timers_of(to);
    timers = malloc(timer_count * sizeof *timers);
    if (timers == NULL) {
        return EXIT_FAILURE;
    }
    for (uint32_t timer = 0u; timer < timer_count; timer++) {
        timers[timer] = HMS_NEVER;
    }
    describe(to);
    describe_modes();
    steps_left = strtoull(argv[2], NULL, 10);
    silent = from != to;
    obeyed = from;
    hms_start(from);
    for (uint32_t task = 0u; task < from->task_count; task++) {
        hms_arrive(from, task);
    }
    if (from != to) {
        hms_time point = strtoull(argv[5], NULL, 10);
        play_until(point);
        now = point;
        silent = false;
        CHANGE(from, to, point);
        obeyed = to;
    }
    play_until(strtoull(argv[1], NULL, 10));
    return (fflush(stdout) == 0) ? EXIT_SUCCESS : EXIT_FAILURE;
}
