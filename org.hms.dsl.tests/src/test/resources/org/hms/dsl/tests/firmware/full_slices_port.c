/*
 * A port without real time, on which each job returns at the very end of its last slice. It asks for modes at random.
 * Job 1 of LATE_TASK, if that is defined, takes the slices of three more jobs.
 */
#include "hms_runtime.h"

#include <stdio.h>
#include <stdlib.h>

/* Defines begin_job and end_job. */
#include "jobs.h"

#ifndef LATE_TASK
#define LATE_TASK HMS_NONE
#endif

#define MOST 8
#define PASSES 60u

static uint64_t now;
static hms_request running[MOST];
static uint64_t frequencies[MOST];

uint64_t hms_clock(void) {
    return now;
}

uint64_t hms_clock_hz(void) {
    return hms_application.table->tick_denominator;
}

static void print(const char *text) {
    fputs(text, stdout);
}

static void finish_job(uint32_t core) {
    const hms_core_state *state = &hms_runtime_table()->core_states[core];
    uint32_t task = running[core].task;
    if (task != HMS_NONE && state->slice.last && state->pass + state->slice.start + state->slice.length == now &&
        (task != LATE_TASK || running[core].job != 1u || state->slice_job == 4u)) {
        end_job(task);
        hms_runtime_done(core, task, running[core].job);
        running[core].task = HMS_NONE;
    }
}

static void stop_job(uint32_t core) {
    const hms_request *request = &hms_application.requests[core];
    if (running[core].task != HMS_NONE && (running[core].task != request->task || running[core].job != request->job)) {
        HMS_RECORD(HMS_EVENT_STOP, core, running[core].task, running[core].job);
        running[core].task = HMS_NONE;
    }
}

static void run_job(uint32_t core) {
    const hms_request *request = &hms_application.requests[core];
    if (frequencies[core] != request->frequency_hz) {
        frequencies[core] = request->frequency_hz;
        HMS_RECORD(HMS_EVENT_FREQUENCY, core, 0u, frequencies[core]);
    }
    if (running[core].task == HMS_NONE && request->task != HMS_NONE) {
        running[core] = *request;
        if (!hms_runtime_table()->task_states[request->task].begun) {
            begin_job(request->task);
        }
        hms_runtime_run(core, request->task, request->job);
    }
}

static void on_each_core(void (*step)(uint32_t core)) {
    for (uint32_t core = 0u; core < hms_application.table->core_count; core++) {
        step(core);
    }
}

int main(void) {
    for (uint32_t core = 0u; core < MOST; core++) {
        running[core].task = HMS_NONE;
    }
    if (!hms_runtime_start(&hms_application, PASSES)) {
        return 2;
    }
    for (;; now++) {
        on_each_core(finish_job);
        if (now == hms_runtime_end()) {
            break;
        }
        if ((uint64_t)rand() % hms_application.table->horizon == 0u) {
            hms_request_mode((uint32_t)rand() % hms_application.modes->mode_count);
        }
        hms_runtime_serve(now);
        on_each_core(stop_job);
        on_each_core(run_job);
    }
    hms_runtime_report(now, true, print);
    return 0;
}
