/*
 * A port that leaves to chance all that the guarantees leave open: shuffled_port PASSES JOB_SEED ORDER_SEED.
 *
 * JOB_SEED decides how each job behaves and when sporadic jobs arrive; with 0, every job uses all of its slices.
 * ORDER_SEED decides the order of the timers, completions and arrivals of each instant. The hooks assert what must
 * hold at every call. After each instant, what has changed is printed, and that may not depend on ORDER_SEED.
 */
#include "hms_dispatch.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST 64

#ifndef DISPLACED_BY
#define DISPLACED_BY
#endif

extern const hms_table TABLE;

typedef enum { USES_ALL, ENDS_WITH_A_SLICE, ENDS_EARLY, NEVER_ENDS, ENDS_LATE } behaviour;

typedef struct {
    uint64_t frequency_hz;
    uint32_t task;
    uint32_t job;
    uint32_t sleep;
    uint32_t padding;
} activity;

typedef struct {
    uint32_t job;
    uint32_t next; /* after those that were skipped */
    hms_time executed;
    hms_time arrival;
    bool started;
    bool ended;
    bool late;
    bool unreported; /* it returned in this instant */
} job_state;

static const hms_table *const table = &TABLE;
static activity doing[MOST], printed[MOST];
static job_state jobs[MOST];
static hms_time timers[MOST], now;
static uint32_t domains, served = HMS_NONE;
static uint64_t job_seed, order, overruns, skips, resumed_late;

static uint64_t mix(uint64_t x) {
    x = (x ^ x >> 31) * 0x9E3779B97F4A7C15u + 1u;
    x = (x ^ x >> 29) * 0xBF58476D1CE4E5B9u;
    return x ^ x >> 32;
}

static uint64_t chance(uint32_t task, uint64_t of) {
    return mix(mix(mix(job_seed) + task) + of);
}

static behaviour behaviour_of(uint32_t task, uint32_t job) {
    if (table->tasks[task].sporadic) {
        return chance(task, job) % 2u == 0u ? ENDS_EARLY : ENDS_WITH_A_SLICE;
    }
    return job_seed == 0u ? USES_ALL : (behaviour)(chance(task, job) % 5u);
}

static hms_time early_work(uint32_t task) {
    return 1u + (chance(task, jobs[task].job) >> 8) % (table->horizon / 16u + 1u);
}

/* The test gives each pair of a task and another whose late job displaces it, from the model's rules. */
static bool is_displaced(uint32_t task) {
    static const uint32_t pairs[][2] = {DISPLACED_BY{HMS_NONE, HMS_NONE}};
    bool found = jobs[task].late && !jobs[task].ended;
    for (uint32_t i = 0u; pairs[i][0] != HMS_NONE; i++) {
        found = found || (pairs[i][0] == task && jobs[pairs[i][1]].late && !jobs[pairs[i][1]].ended);
    }
    return found;
}

void hms_port_set_timer(uint32_t core, hms_time at) {
    assert(core < domains && at >= now && (served == HMS_NONE || served == core));
    timers[core] = at;
}

void hms_port_set_frequency(uint32_t core, uint64_t frequency_hz) {
    doing[table->cores[core].clock].frequency_hz = frequency_hz;
}

void hms_port_run(uint32_t core, uint32_t task, uint32_t job, bool resume) {
    uint32_t cluster = table->sleeps == NULL ? HMS_NONE : table->sleeps->domains[core].parent;
    assert(doing[core].sleep == HMS_NONE && (cluster == HMS_NONE || doing[cluster].sleep == HMS_NONE));
    for (uint32_t other = 0u; other < table->core_count; other++) {
        assert(other == core || doing[other].task != task);
    }
    if (resume) {
        assert(jobs[task].started && jobs[task].job == job && !jobs[task].ended);
    } else {
        assert((jobs[task].ended || !jobs[task].started) && job == jobs[task].next && !is_displaced(task));
        jobs[task] = (job_state){.job = job, .next = job + 1u, .arrival = jobs[task].arrival, .started = true};
    }
    doing[core].task = task;
    doing[core].job = job;
}

void hms_port_idle(uint32_t core) {
    doing[core].task = HMS_NONE;
    doing[core].job = 0u;
}

void hms_port_overrun(uint32_t task, uint32_t job) {
    if (job == jobs[task].next) {
        assert(is_displaced(task));
        jobs[task].next++;
        skips++;
        return;
    }
    assert(behaviour_of(task, job) >= NEVER_ENDS && jobs[task].job == job && !jobs[task].ended && !jobs[task].late);
    jobs[task].late = true;
    overruns++;
    if (behaviour_of(task, job) == NEVER_ENDS) {
        jobs[task].ended = true;
        hms_discard(table, task);
    }
}

void hms_port_sleep(uint32_t domain, uint32_t state) {
    const hms_domain *layout = &table->sleeps->domains[domain];
    assert(doing[domain].sleep == HMS_NONE);
    for (uint32_t core = layout->first_core; core < layout->first_core + layout->core_count; core++) {
        assert(doing[core].task == HMS_NONE);
    }
    doing[domain].sleep = state;
}

void hms_port_wake(uint32_t domain) {
    assert(doing[domain].sleep != HMS_NONE);
    doing[domain].sleep = HMS_NONE;
}

/* Guarantee 6: a job that returns at the end of its last slice is reported before that slice's timer is served. */
static bool may_serve(uint32_t domain) {
    uint32_t task = doing[domain].task;
    return timers[domain] == now &&
           (task == HMS_NONE || !jobs[task].unreported || !table->core_states[domain].slice.last);
}

static bool take_a_step(void) {
    uint32_t steps[3 * MOST];
    uint32_t count = 0u;
    for (uint32_t i = 0u; i < MOST; i++) {
        bool open[] = {i < domains && may_serve(i), jobs[i].unreported, jobs[i].arrival == now};
        for (uint32_t kind = 0u; kind < 3u; kind++) {
            if (open[kind]) {
                steps[count++] = 3u * i + kind;
            }
        }
    }
    if (count > 0u) {
        uint32_t step = steps[(order = mix(order)) % count];
        uint32_t i = step / 3u;
        if (step % 3u == 0u) {
            served = i;
            timers[i] = HMS_NEVER;
            hms_timer(table, i);
        } else if (step % 3u == 1u) {
            served = MOST;
            jobs[i].unreported = false;
            jobs[i].ended = true;
            resumed_late += jobs[i].late ? 1u : 0u;
            hms_job_done(table, i, jobs[i].job);
        } else {
            served = MOST;
            jobs[i].arrival += 1u + chance(i, now) % (table->horizon / 2u + 1u);
            hms_arrive(table, i);
        }
    }
    return count > 0u;
}

static void print_changes(void) {
    for (uint32_t i = 0u; i < domains; i++) {
        if (memcmp(&doing[i], &printed[i], sizeof doing[i]) != 0) {
            printf("%" PRIu64 " %" PRIu32 " %" PRId32 " %" PRIu32 " %" PRIu64 " %" PRId32 "\n", now, i,
                   (int32_t)doing[i].task, doing[i].job, doing[i].frequency_hz, (int32_t)doing[i].sleep);
            printed[i] = doing[i];
        }
    }
}

static void go_to_next_instant(void) {
    hms_time next = HMS_NEVER;
    for (uint32_t i = 0u; i < MOST; i++) {
        uint32_t task = i < table->core_count ? doing[i].task : HMS_NONE;
        next = i < domains && timers[i] < next ? timers[i] : next;
        next = jobs[i].arrival < next ? jobs[i].arrival : next;
        if (task != HMS_NONE && behaviour_of(task, jobs[task].job) == ENDS_EARLY) {
            hms_time end = now + early_work(task) - jobs[task].executed;
            next = end < next ? end : next;
        }
    }
    for (uint32_t core = 0u; core < table->core_count; core++) {
        uint32_t task = doing[core].task;
        if (task != HMS_NONE) {
            behaviour kind = behaviour_of(task, jobs[task].job);
            bool slice_ends = timers[core] == next;
            jobs[task].executed += next - now;
            jobs[task].unreported = (kind == ENDS_EARLY && jobs[task].executed == early_work(task)) ||
                                    (kind == ENDS_WITH_A_SLICE && slice_ends) ||
                                    (kind != NEVER_ENDS && (kind != ENDS_LATE || jobs[task].late) && slice_ends &&
                                     table->core_states[core].slice.last);
        }
    }
    now = next;
}

int main(int argc, char **argv) {
    assert(argc == 4);
    domains = table->sleeps == NULL ? table->core_count : table->sleeps->domain_count;
    assert(domains <= MOST && table->task_count <= MOST);
    job_seed = strtoull(argv[2], NULL, 10);
    order = strtoull(argv[3], NULL, 10);
    for (uint32_t i = 0u; i < MOST; i++) {
        timers[i] = HMS_NEVER;
        doing[i].task = doing[i].sleep = HMS_NONE;
        printed[i] = doing[i];
        jobs[i].arrival = i < table->task_count && table->tasks[i].sporadic ? 0u : HMS_NEVER;
    }
    hms_start(table);
    while (now <= strtoull(argv[1], NULL, 10) * table->horizon) {
        while (take_a_step()) {
        }
        print_changes();
        go_to_next_instant();
    }
    fprintf(stderr, "%" PRIu64 " overruns, %" PRIu64 " finished late, %" PRIu64 " skipped\n", overruns, resumed_late,
            skips);
    return 0;
}
