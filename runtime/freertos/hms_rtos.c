#include "hms_rtos.h"

#include <stddef.h>

/* What the idle hook is to do. It cannot run while the dispatcher's thread changes these. */
static const hms_sleep_state *volatile core_sleep;
static const hms_sleep_state *volatile cluster_sleep;
static volatile uint64_t alarm_at;

static uint32_t running = HMS_NONE;
static uint64_t frequency_hz;
static volatile bool has_arrivals;
static volatile bool stopping;

void hms_alarm_handler(void) {
    hms_kernel_wake();
}

void hms_port_poke(void) {
    hms_kernel_wake();
}

void hms_stop(void) {
    stopping = true;
    hms_kernel_wake();
}

void hms_release(uint32_t task) {
    if (task < hms_application.table->task_count) {
        uint32_t before = hms_kernel_mask();
        hms_rtos_tasks[task].arrivals++;
        has_arrivals = true;
        hms_kernel_unmask(before);
        hms_kernel_wake();
    }
}

/* The dispatcher suspends it somewhere after `returned`, and resumes it there for the next job. */
void hms_rtos_work(uint32_t task) {
    volatile hms_rtos_task *own = &hms_rtos_tasks[task];
    for (;;) {
        hms_application.functions[task](own->job);
        own->returned = true;
        while (own->returned) {
            hms_kernel_wake();
        }
    }
}

static void take_arrivals(void) {
    has_arrivals = false;
    for (uint32_t task = 0u; task < hms_application.table->task_count; task++) {
        for (volatile hms_rtos_task *each = &hms_rtos_tasks[task]; each->taken != each->arrivals; each->taken++) {
            hms_runtime_arrive(task);
        }
    }
}

static void set_frequency(void) {
    if (hms_application.requests->frequency_hz != frequency_hz) {
        frequency_hz = hms_application.requests->frequency_hz;
        hms_board_set_frequency(frequency_hz);
        HMS_RECORD(HMS_EVENT_FREQUENCY, 0u, 0u, frequency_hz);
    }
}

static void put_down(void) {
    hms_kernel_suspend(running);
    running = HMS_NONE;
}

static void pick_up(uint32_t task, uint32_t job) {
    hms_rtos_task *own = &hms_rtos_tasks[task];
    if (own->started && own->job != job) {
        hms_kernel_create(task, true);
    }
    own->job = job;
    own->started = true;
    own->returned = false;
    running = task;
    hms_kernel_resume(task);
    hms_runtime_run(0u, task, job);
}

static void reschedule(void) {
    const hms_request *request = hms_application.requests;
    if (running != HMS_NONE && hms_rtos_tasks[running].returned) {
        hms_rtos_tasks[running].started = false;
        hms_runtime_done(0u, running, hms_rtos_tasks[running].job);
        put_down();
    }
    hms_serve(stopping);
    if (has_arrivals) {
        take_arrivals();
    }
    if (running != HMS_NONE && (running != request->task || hms_rtos_tasks[running].job != request->job)) {
        HMS_RECORD(HMS_EVENT_STOP, 0u, running, hms_rtos_tasks[running].job);
        put_down();
    }
    set_frequency();
    hms_runtime_rest(0u);
    core_sleep = hms_runtime_core_sleep(0u);
    cluster_sleep = hms_runtime_cluster_sleep(0u);
    alarm_at = hms_runtime_alarm(0u);
    hms_board_set_alarm(alarm_at);
    if (running == HMS_NONE && request->task != HMS_NONE) {
        pick_up(request->task, request->job);
    }
}

void hms_rtos_dispatch(void) {
    for (uint32_t task = 0u; task < hms_application.table->task_count; task++) {
        hms_kernel_create(task, false);
    }
    hms_setup();
    hms_start_table();
    set_frequency();
    hms_board_start_clock();
    for (;;) {
        reschedule();
        hms_kernel_wait();
    }
}

static const hms_sleep_state *if_spare(const hms_sleep_state *state, uint64_t spare) {
    bool fits = state != NULL && hms_runtime_counts(state->entry_ticks + state->exit_ticks) <= spare;
    return fits ? hms_runtime_if_it_fits(state, alarm_at) : NULL;
}

void hms_rtos_idle(uint64_t spare) {
    hms_board_idle(if_spare(core_sleep, spare), if_spare(cluster_sleep, spare));
}
