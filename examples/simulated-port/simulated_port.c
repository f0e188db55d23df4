/*
 * A port of the dispatcher to a simulated clock. It prints what each core does, as CSV.
 *
 *   hms generate drone.hms -o out --emit c
 *   cc -std=c99 -Iout -DTABLE=hms_table_Drone simulated_port.c out/hms_dispatch.c out/Drone.schedule.c -o drone
 *   ./drone [HORIZONS [worst | early | overrun]]
 *
 * Jobs use all of their slices (worst), end after one tick (early) or never end and are discarded (overrun).
 * Sporadic tasks have a job waiting at all times in the worst case, and get one job a horizon in the others.
 */
#include "hms_dispatch.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef TABLE
#error "Define TABLE as the generated table's name, such as -DTABLE=hms_table_Drone"
#endif

#define NEVER UINT64_MAX

extern const hms_table TABLE;

typedef enum { WORST, EARLY, OVERRUN } behaviour;

typedef struct {
    hms_time timer;
    hms_time since; /* when the stretch that is not yet printed began */
    hms_time done;  /* when its job ends early */
    uint64_t frequency_hz;
    uint32_t task;
    uint32_t job;
    bool running;
} simulated_core;

static const hms_table *const table = &TABLE;
static simulated_core *cores;
static behaviour jobs;
static hms_time now;
static unsigned long overruns;

/* Prints what the core has done since the last time. */
static void flush(uint32_t core) {
    simulated_core *state = &cores[core];
    if (state->running && state->since < now) {
        printf("%s,%" PRIu32 ",%" PRIu64 ",%" PRIu64 ",%s,%" PRIu32 ",%" PRIu64 "\n", table->cores[core].cluster,
               table->cores[core].index, state->since, now, table->tasks[state->task].name, state->job,
               state->frequency_hz);
    }
    state->since = now;
}

void hms_port_set_timer(uint32_t core, hms_time at) {
    cores[core].timer = at;
}

void hms_port_set_frequency(uint32_t core, uint64_t frequency_hz) {
    for (uint32_t other = 0; other < table->core_count; other++) {
        if (table->cores[other].clock == table->cores[core].clock) {
            flush(other);
            cores[other].frequency_hz = frequency_hz;
        }
    }
}

void hms_port_run(uint32_t core, uint32_t task, uint32_t job, bool resume) {
    flush(core);
    cores[core].running = true;
    cores[core].task = task;
    cores[core].job = job;
    cores[core].done = jobs == EARLY && !resume ? now + 1 : NEVER;
}

void hms_port_idle(uint32_t core) {
    flush(core);
    cores[core].running = false;
    cores[core].done = NEVER;
}

void hms_port_overrun(uint32_t task, uint32_t job) {
    (void)job;
    overruns++;
    /* Without this, the job would go on in its task's later slices. */
    hms_discard(table, task);
}

static bool is_done(uint32_t core) {
    const hms_core_state *state = &table->core_states[core];
    bool used_up = cores[core].timer == now && state->in_slice && state->slice.last;
    return cores[core].running && (cores[core].done == now || (jobs == WORST && used_up));
}

static void arrive(void) {
    for (uint32_t task = 0; task < table->task_count; task++) {
        if (jobs == WORST ? table->task_states[task].pending == 0 : now % table->horizon == 0) {
            hms_arrive(table, task);
        }
    }
}

/* Serves one instant: jobs that end, then timers, then arrivals. Returns the next instant. */
static hms_time step(void) {
    hms_time next = (now / table->horizon + 1) * table->horizon;
    for (uint32_t core = 0; core < table->core_count; core++) {
        if (is_done(core)) {
            hms_job_done(table, cores[core].task, cores[core].job);
        }
    }
    for (uint32_t core = 0; core < table->core_count; core++) {
        if (cores[core].timer == now || now % table->horizon == 0) {
            flush(core);
        }
        if (cores[core].timer == now) {
            hms_timer(table, core);
        }
    }
    arrive();
    for (uint32_t core = 0; core < table->core_count; core++) {
        next = cores[core].timer < next ? cores[core].timer : next;
        next = cores[core].done < next ? cores[core].done : next;
    }
    return next;
}

int main(int argc, char **argv) {
    const char *mode = argc > 2 ? argv[2] : "worst";
    uint64_t horizons = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    jobs = strcmp(mode, "early") == 0 ? EARLY : strcmp(mode, "overrun") == 0 ? OVERRUN : WORST;
    if (horizons == 0 || horizons >= NEVER / table->horizon || (jobs == WORST && strcmp(mode, "worst") != 0)) {
        fprintf(stderr, "usage: %s [HORIZONS [worst | early | overrun]]\n", argv[0]);
        return 2;
    }
    cores = calloc(table->core_count, sizeof *cores);
    if (cores == NULL) {
        return 1;
    }
    for (uint32_t core = 0; core < table->core_count; core++) {
        cores[core].timer = NEVER;
    }
    puts("cluster,core,start,end,task,job,frequency_hz");
    hms_start(table);
    while (now < horizons * table->horizon) {
        now = step();
    }
    for (uint32_t core = 0; core < table->core_count; core++) {
        flush(core);
    }
    free(cores);
    fprintf(stderr, "%lu overruns\n", overruns);
    return 0;
}
