/*
 * The HMS dispatcher.
 *
 * Timers that expire together may be served in any order, and two rules make the order harmless. A core that comes to
 * a slice waits until the slices before it that bear on it have been left, so that no job is called late, skipped or
 * resumed while another core may still report one done. And a cluster sleeps only after its cores have been served, and
 * wakes before.
 * A call sets no timer but its caller's.
 */
#include "hms_dispatch.h"

#include <stddef.h>

/* Jobs */

static void open_job(hms_task_state *task, uint32_t job) {
    task->job = job;
    task->active = true;
    task->started = false;
    task->begun = false;
}

static void set_late(const hms_table *table, uint32_t task, bool late) {
    table->task_states[task].late = late;
    if (table->sharing != NULL) {
        const hms_task_links *own = &table->sharing->tasks[task];
        for (uint32_t i = 0u; i < own->resource_count; i++) {
            uint32_t *users = &table->sharing->late_users[table->sharing->links[own->first + own->awaited_count + i]];
            if (late) {
                (*users)++;
            } else {
                (*users)--;
            }
        }
    }
}

static void close_job(const hms_table *table, uint32_t task) {
    table->task_states[task].active = false;
    if (table->task_states[task].late) {
        set_late(table, task, false);
    }
}

/* The latest job's own slices are over. One that has not started has nothing to finish. */
static void end_slices(const hms_table *table, uint32_t task) {
    const hms_task_state *state = &table->task_states[task];
    if (state->active && !state->late) {
        set_late(table, task, true);
        hms_port_overrun(task, state->job);
        if (!state->started) {
            close_job(table, task);
        }
    }
}

static bool shares_data(const hms_table *table, uint32_t task) {
    return (table->sharing != NULL) &&
           ((table->sharing->tasks[task].awaited_count > 0u) || (table->sharing->tasks[task].resource_count > 0u));
}

/* Whether a late job may be halfway through the data that this task reads or writes. */
static bool is_displaced(const hms_table *table, uint32_t task) {
    bool found = table->task_states[task].late;
    if (table->sharing != NULL) {
        const hms_task_links *own = &table->sharing->tasks[task];
        for (uint32_t i = 0u; i < (own->awaited_count + own->resource_count); i++) {
            uint32_t link = table->sharing->links[own->first + i];
            if ((i < own->awaited_count) ? table->task_states[link].late : (table->sharing->late_users[link] > 0u)) {
                found = true;
            }
        }
    }
    return found;
}

/* The first slice of the task's next job has begun. */
static void begin_slices(const hms_table *table, uint32_t task) {
    hms_task_state *state = &table->task_states[task];
    end_slices(table, task);
    state->planned++;
    if (is_displaced(table, task)) {
        hms_port_overrun(task, state->planned);
    } else {
        open_job(state, state->planned);
    }
}

/* Makes the core run its slice's job if there is one to run, and otherwise idle. */
static void follow(const hms_table *table, uint32_t core) {
    hms_core_state *state = &table->core_states[core];
    hms_task_state *task = &table->task_states[state->slice.task];
    bool holds_task = state->in_slice && !state->waiting;
    if (holds_task && !task->active && (task->pending > 0u)) {
        task->pending--;
        open_job(task, task->job + 1u);
    }
    if (holds_task && task->active) {
        if (!state->running || (state->running_task != state->slice.task) || (state->running_job != task->job)) {
            bool resume = task->started;
            task->started = true;
            state->running = true;
            state->running_task = state->slice.task;
            state->running_job = task->job;
            hms_port_run(core, state->slice.task, task->job, resume);
        }
    } else {
        if (state->running) {
            state->running = false;
            hms_port_idle(core);
        }
    }
}

/* Slices */

static hms_time slice_start(const hms_core_state *state) {
    return state->pass + state->slice.start;
}

static hms_time next_slice_event(const hms_table *table, uint32_t core) {
    const hms_core_state *state = &table->core_states[core];
    hms_time at = HMS_NEVER;
    if (table->cores[core].row_count > 0u) {
        at = state->in_slice ? (slice_start(state) + state->slice.length) : slice_start(state);
    }
    return at;
}

/* Whether another core has yet to leave an earlier slice of the same task, or of any if this job may be displaced. */
static bool must_wait(const hms_table *table, uint32_t core) {
    const hms_core_state *state = &table->core_states[core];
    bool heeds_all = state->slice.first && shares_data(table, state->slice.task);
    hms_time start = slice_start(state);
    bool found = false;
    for (uint32_t other = 0u; other < table->core_count; other++) {
        const hms_core_state *earlier = &table->core_states[other];
        bool of_task = (earlier->slice.task == state->slice.task) && (slice_start(earlier) < start);
        hms_time end = slice_start(earlier) + earlier->slice.length;
        if ((table->cores[other].row_count > 0u) && (of_task || (heeds_all && (end <= start)))) {
            found = true;
        }
    }
    return found;
}

/* Gives the task to the core whose slice has begun. */
static void take_task(const hms_table *table, uint32_t core) {
    hms_core_state *state = &table->core_states[core];
    const hms_task *task = &table->tasks[state->slice.task];
    hms_task_state *task_state = &table->task_states[state->slice.task];

    if (state->slice.first && !task->sporadic && (slice_start(state) >= task->begins)) {
        begin_slices(table, state->slice.task);
    }
    state->waiting = false;
    state->slice_job = task_state->planned;
    task_state->in_slice = true;
    task_state->core = core;
}

static void enter(const hms_table *table, uint32_t core) {
    hms_core_state *state = &table->core_states[core];
    hms_core_state *clock_state = &table->core_states[table->cores[core].clock];

    /* Even if the slice stays empty: a later one has no time set aside for this switch. */
    if (clock_state->frequency_hz != state->slice.frequency_hz) {
        clock_state->frequency_hz = state->slice.frequency_hz;
        hms_port_set_frequency(core, clock_state->frequency_hz);
    }
    state->in_slice = true;
    state->waiting = must_wait(table, core);
    if (!state->waiting) {
        take_task(table, core);
    }
}

static void leave(const hms_table *table, uint32_t core) {
    hms_core_state *state = &table->core_states[core];
    hms_task_state *task_state = &table->task_states[state->slice.task];

    /* The other core is late by this whole slice. Jobs are still counted, and this one is still reported. */
    if (state->waiting) {
        take_task(table, core);
    }
    if (task_state->core == core) {
        task_state->in_slice = false;
    }
    if (state->slice.last && !table->tasks[state->slice.task].sporadic && (task_state->planned == state->slice_job)) {
        end_slices(table, state->slice.task);
    }
    state->in_slice = false;
    state->row++;
    if (state->row == table->cores[core].row_count) {
        state->row = 0u;
        state->pass += table->horizon;
    }
    table->unpack(table->cores[core].rows, state->row, &state->slice);
}

static void release_waiting_cores(const hms_table *table) {
    for (uint32_t core = 0u; core < table->core_count; core++) {
        if (table->core_states[core].waiting) {
            if (!must_wait(table, core)) {
                take_task(table, core);
                follow(table, core);
            }
        }
    }
}

/* Sleeps */

static hms_time sleep_start(const hms_domain_state *state) {
    return state->pass + state->sleep.start;
}

static hms_time wake_time(const hms_table *table, const hms_domain_state *state) {
    return (state->sleep.length == table->horizon) ? HMS_NEVER : (sleep_start(state) + state->sleep.length);
}

static hms_time next_sleep_event(const hms_table *table, uint32_t domain) {
    hms_time at = HMS_NEVER;
    if ((table->sleeps != NULL) && (table->sleeps->domains[domain].row_count > 0u)) {
        const hms_domain_state *state = &table->sleeps->domain_states[domain];
        at = state->in_sleep ? wake_time(table, state) : sleep_start(state);
    }
    return at;
}

static hms_time next_event(const hms_table *table, uint32_t domain) {
    hms_time of_sleep = next_sleep_event(table, domain);
    hms_time of_slice = (domain < table->core_count) ? next_slice_event(table, domain) : HMS_NEVER;
    return (of_sleep < of_slice) ? of_sleep : of_slice;
}

static void wake_if_due(const hms_table *table, uint32_t domain, hms_time now) {
    hms_domain_state *state = &table->sleeps->domain_states[domain];
    if (state->in_sleep && (now >= wake_time(table, state))) {
        state->due = false;
        if (state->asleep) {
            state->asleep = false;
            table->sleeps->wake(domain);
        }
    }
}

static void sleep_if_due(const hms_table *table, uint32_t domain) {
    const hms_domain *layout = &table->sleeps->domains[domain];
    hms_domain_state *state = &table->sleeps->domain_states[domain];
    bool ready = state->due;
    if (ready && (domain >= table->core_count)) {
        for (uint32_t i = 0u; i < layout->core_count; i++) {
            uint32_t core = layout->first_core + i;
            if ((next_event(table, core) <= sleep_start(state)) || table->core_states[core].in_slice) {
                ready = false;
            }
        }
    }
    if (ready) {
        state->due = false;
        state->asleep = true;
        table->sleeps->sleep(domain, state->sleep.state);
    }
}

static void end_sleeps(const hms_table *table, uint32_t domain, hms_time now) {
    const hms_domain *layout = &table->sleeps->domains[domain];
    hms_domain_state *state = &table->sleeps->domain_states[domain];
    if (layout->parent != HMS_NONE) {
        wake_if_due(table, layout->parent, now);
    }
    if (state->in_sleep && (next_sleep_event(table, domain) == now)) {
        wake_if_due(table, domain, now);
        state->in_sleep = false;
        state->row++;
        if (state->row == layout->row_count) {
            state->row = 0u;
            state->pass += table->horizon;
        }
        table->sleeps->unpack(layout->rows, state->row, &state->sleep);
    }
}

static void begin_sleeps(const hms_table *table, uint32_t domain, hms_time now) {
    const hms_domain *layout = &table->sleeps->domains[domain];
    hms_domain_state *state = &table->sleeps->domain_states[domain];
    if (!state->in_sleep && (next_sleep_event(table, domain) == now)) {
        state->in_sleep = true;
        state->due = true;
        sleep_if_due(table, domain);
    }
    if (layout->parent != HMS_NONE) {
        sleep_if_due(table, layout->parent);
    }
}

/* What the port calls */

void hms_start(const hms_table *table) {
    static const hms_task_state new_task = {.job = UINT32_MAX, .planned = UINT32_MAX};
    static const hms_core_state new_core = {.row = 0u};
    static const hms_domain_state new_domain = {.row = 0u};
    uint32_t timers = table->core_count;

    for (uint32_t task = 0u; task < table->task_count; task++) {
        table->task_states[task] = new_task;
    }
    if (table->sharing != NULL) {
        for (uint32_t resource = 0u; resource < table->sharing->resource_count; resource++) {
            table->sharing->late_users[resource] = 0u;
        }
    }
    for (uint32_t core = 0u; core < table->core_count; core++) {
        const hms_core *layout = &table->cores[core];
        hms_core_state *state = &table->core_states[core];
        *state = new_core;
        state->frequency_hz = layout->initial_hz;
        if (layout->row_count > 0u) {
            table->unpack(layout->rows, 0u, &state->slice);
        }
        if ((layout->clock == core) && (layout->initial_hz != 0u)) {
            hms_port_set_frequency(core, layout->initial_hz);
        }
        hms_port_idle(core);
    }
    if (table->sleeps != NULL) {
        timers = table->sleeps->domain_count;
        for (uint32_t domain = 0u; domain < timers; domain++) {
            const hms_domain *layout = &table->sleeps->domains[domain];
            table->sleeps->domain_states[domain] = new_domain;
            if (layout->row_count > 0u) {
                table->sleeps->unpack(layout->rows, 0u, &table->sleeps->domain_states[domain].sleep);
            }
        }
    }
    for (uint32_t timer = 0u; timer < timers; timer++) {
        hms_time at = next_event(table, timer);
        if (at != HMS_NEVER) {
            hms_port_set_timer(timer, at);
        }
    }
}

void hms_timer(const hms_table *table, uint32_t core) {
    hms_time now = next_event(table, core);
    if (now != HMS_NEVER) {
        if (table->sleeps != NULL) {
            end_sleeps(table, core, now);
        }
        if (core < table->core_count) {
            if (table->core_states[core].in_slice) {
                leave(table, core);
            }
            if (next_slice_event(table, core) == now) {
                enter(table, core);
            }
            follow(table, core);
            release_waiting_cores(table);
        }
        if (table->sleeps != NULL) {
            begin_sleeps(table, core, now);
        }
        hms_port_set_timer(core, next_event(table, core));
    }
}

void hms_job_done(const hms_table *table, uint32_t task, uint32_t job) {
    hms_task_state *state = &table->task_states[task];
    if (state->active && (state->job == job)) {
        close_job(table, task);
        if (state->in_slice) {
            follow(table, state->core);
        }
    }
}

void hms_discard(const hms_table *table, uint32_t task) {
    if (table->task_states[task].late) {
        close_job(table, task);
    }
}

void hms_arrive(const hms_table *table, uint32_t task) {
    hms_task_state *state = &table->task_states[task];
    if (table->tasks[task].sporadic && (state->pending < UINT32_MAX)) {
        state->pending++;
        if (state->in_slice) {
            follow(table, state->core);
        }
    }
}
