/*
 * The HMS dispatcher. Timers of several cores that expire together may be served in any order.
 */
#include "hms_dispatch.h"

static void open_job(hms_task_state *task) {
    task->job++;
    task->active = true;
    task->started = false;
}

static void close_job(const hms_table *table, uint32_t task) {
    hms_task_state *state = &table->task_states[task];
    if (state->active) {
        state->active = false;
        hms_port_overrun(task, state->job);
    }
}

/* Makes the core run its slice's job if there is one to run, and otherwise idle. */
static void follow(const hms_table *table, uint32_t core) {
    hms_core_state *state = &table->core_states[core];
    hms_task_state *task = &table->task_states[state->slice.task];
    if (state->in_slice && !task->active && task->pending > 0) {
        task->pending--;
        open_job(task);
    }
    if (state->in_slice && task->active) {
        if (!state->running || state->running_task != state->slice.task || state->running_job != task->job) {
            bool resume = task->started;
            task->started = true;
            state->running = true;
            state->running_task = state->slice.task;
            state->running_job = task->job;
            hms_port_run(core, state->slice.task, task->job, resume);
        }
    } else if (state->running) {
        state->running = false;
        hms_port_idle(core);
    }
}

static void enter(const hms_table *table, uint32_t core) {
    hms_core_state *state = &table->core_states[core];
    hms_core_state *clock = &table->core_states[table->cores[core].clock];
    const hms_task *task = &table->tasks[state->slice.task];
    hms_task_state *task_state = &table->task_states[state->slice.task];

    /* Even if the slice stays empty: a later one has no time set aside for this switch. */
    if (clock->frequency_hz != state->slice.frequency_hz) {
        clock->frequency_hz = state->slice.frequency_hz;
        hms_port_set_frequency(core, clock->frequency_hz);
    }
    if (state->slice.first && !task->sporadic && state->pass + state->slice.start >= task->begins) {
        close_job(table, state->slice.task);
        open_job(task_state);
    }
    state->in_slice = true;
    state->slice_job = task_state->job;
    task_state->in_slice = true;
    task_state->core = core;
}

static void leave(const hms_table *table, uint32_t core) {
    hms_core_state *state = &table->core_states[core];
    hms_task_state *task_state = &table->task_states[state->slice.task];

    /* Another core may already have entered the task's next slice. */
    if (task_state->core == core) {
        task_state->in_slice = false;
    }
    if (state->slice.last && !table->tasks[state->slice.task].sporadic && task_state->job == state->slice_job) {
        close_job(table, state->slice.task);
    }
    state->in_slice = false;
    if (++state->row == table->cores[core].row_count) {
        state->row = 0;
        state->pass += table->horizon;
    }
    table->unpack(table->cores[core].rows, state->row, &state->slice);
}

static hms_time next_event(const hms_core_state *state) {
    return state->pass + state->slice.start + (state->in_slice ? state->slice.length : 0);
}

void hms_start(const hms_table *table) {
    for (uint32_t task = 0; task < table->task_count; task++) {
        table->task_states[task] = (hms_task_state){.job = UINT32_MAX};
    }
    for (uint32_t core = 0; core < table->core_count; core++) {
        const hms_core *layout = &table->cores[core];
        table->core_states[core] = (hms_core_state){.frequency_hz = layout->initial_hz};
        if (layout->clock == core && layout->initial_hz != 0) {
            hms_port_set_frequency(core, layout->initial_hz);
        }
        hms_port_idle(core);
    }
    for (uint32_t core = 0; core < table->core_count; core++) {
        hms_core_state *state = &table->core_states[core];
        if (table->cores[core].row_count > 0) {
            table->unpack(table->cores[core].rows, 0, &state->slice);
            hms_port_set_timer(core, next_event(state));
        }
    }
}

void hms_timer(const hms_table *table, uint32_t core) {
    hms_core_state *state = &table->core_states[core];
    hms_time now = next_event(state);
    if (state->in_slice) {
        leave(table, core);
    }
    if (next_event(state) == now) {
        enter(table, core);
    }
    follow(table, core);
    hms_port_set_timer(core, next_event(state));
}

void hms_job_done(const hms_table *table, uint32_t task, uint32_t job) {
    hms_task_state *state = &table->task_states[task];
    if (state->active && state->job == job) {
        state->active = false;
        if (state->in_slice) {
            follow(table, state->core);
        }
    }
}

void hms_arrive(const hms_table *table, uint32_t task) {
    hms_task_state *state = &table->task_states[task];
    if (table->tasks[task].sporadic && state->pending < UINT32_MAX) {
        state->pending++;
        if (state->in_slice) {
            follow(table, state->core);
        }
    }
}
