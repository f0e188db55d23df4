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

#define NEARBY_STEPS 4u

/* Rows */

uint32_t hms_probe(uint32_t step, uint32_t latest, uint32_t low, uint32_t high) {
    uint32_t probe = low + ((high - low) / 2u);
    if ((step == 0u) && (latest > low)) {
        probe = latest - 1u;
    } else if (step < NEARBY_STEPS) {
        probe = low;
    } else {
        /* It is far off, as after a change of mode. */
    }
    return probe;
}

const void *hms_locate(const hms_frames *frames, uint32_t *row, hms_time *origin) {
    uint32_t low = 1u;
    uint32_t high = frames->stretch_count;
    uint32_t step = 0u;
    while (low < high) {
        uint32_t probe = hms_probe(step, *frames->latest, low, high);
        if (frames->stretches[probe].first_row <= *row) {
            low = probe + 1u;
        } else {
            high = probe;
        }
        step++;
    }
    *frames->latest = low - 1u;
    const hms_stretch *stretch = &frames->stretches[low - 1u];
    uint32_t index = stretch->index + (*row - stretch->first_row);
    uint32_t frame = stretch->frame;
    if (stretch->index < frames->frame_rows) {
        frame += index / frames->frame_rows;
        index %= frames->frame_rows;
    }
    *row = index;
    *origin = frames->frame_ticks * frame;
    return frames->rows;
}

uint64_t hms_release_index(const hms_table *table, uint32_t core) {
    const hms_slice *slice = &table->core_states[core].slice;
    const hms_timing *timing = &table->timings[slice->task];
    return ((((slice->start + (2u * table->horizon)) * timing->parts) - timing->phase) / timing->period) -
           slice->backlog;
}

/* Jobs */

static void tell(const hms_table *table, hms_job_event event, uint32_t task, uint32_t core) {
    if (table->listener != NULL) {
        table->listener->hear(table, event, task, core);
    }
}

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
    tell(table, HMS_SLICES_END, task, 0u);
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
static void begin_slices(const hms_table *table, uint32_t task, uint32_t core) {
    hms_task_state *state = &table->task_states[task];
    end_slices(table, task);
    state->planned++;
    if (state->renumber) {
        const hms_timing *timing = &table->timings[task];
        uint64_t job =
            ((table->core_states[core].pass / table->horizon) * timing->jobs_per_pass) + hms_release_index(table, core);
        state->planned = (uint32_t)job - timing->first;
        state->renumber = false;
    }
    if (is_displaced(table, task)) {
        state->skipping = true;
        hms_port_overrun(task, state->planned);
        state->skipping = false;
        tell(table, HMS_JOB_SKIPPED, task, core);
    } else {
        open_job(state, state->planned);
        tell(table, HMS_JOB_OPENS, task, core);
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

/* Whether another core has yet to leave an earlier slice of the same task, or of any if this job may share data. */
static bool must_wait(const hms_table *table, uint32_t core) {
    const hms_core_state *state = &table->core_states[core];
    bool heeds_all = state->slice.first && ((table->listener != NULL) || shares_data(table, state->slice.task));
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
        begin_slices(table, state->slice.task, core);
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

/* Starting at any time */

/* How many of a core's rows, or else a domain's, start before that time in a pass. */
static uint32_t rows_before(const hms_table *table, uint32_t number, bool of_sleeps, hms_time position) {
    uint32_t low = 0u;
    uint32_t high = of_sleeps ? table->sleeps->domains[number].row_count : table->cores[number].row_count;
    while (low < high) {
        uint32_t middle = low + ((high - low) / 2u);
        hms_time start;
        if (of_sleeps) {
            hms_sleep sleep;
            table->sleeps->unpack(table->sleeps->domains[number].rows, middle, &sleep);
            start = sleep.start;
        } else {
            hms_slice slice;
            table->unpack(table->cores[number].rows, middle, &slice);
            start = slice.start;
        }
        if (start < position) {
            low = middle + 1u;
        } else {
            high = middle;
        }
    }
    return low;
}

/* No job is under way at that time. Each clock gets the frequency of its latest slice. */
static void seek_slices(const hms_table *table, hms_time at) {
    hms_time position = at % table->horizon;
    hms_time latest = 0u;
    for (uint32_t core = 0u; core < table->core_count; core++) {
        const hms_core *layout = &table->cores[core];
        hms_core_state *state = &table->core_states[core];
        uint32_t row = rows_before(table, core, false, position);
        if (layout->clock == core) {
            latest = 0u;
        }
        state->frequency_hz = layout->initial_hz;
        if (row > 0u) {
            table->unpack(layout->rows, row - 1u, &state->slice);
            if (state->slice.start >= latest) {
                latest = state->slice.start;
                table->core_states[layout->clock].frequency_hz = state->slice.frequency_hz;
            }
        }
        state->row = (row < layout->row_count) ? row : 0u;
        state->pass = (at - position) + ((row < layout->row_count) ? 0u : table->horizon);
        if (layout->row_count > 0u) {
            table->unpack(layout->rows, state->row, &state->slice);
        }
    }
}

/* A sleep that is under way at that time begins then. */
static void seek_sleep(const hms_table *table, uint32_t domain, hms_time at) {
    const hms_domain *layout = &table->sleeps->domains[domain];
    hms_domain_state *state = &table->sleeps->domain_states[domain];
    hms_time position = at % table->horizon;
    uint32_t row = rows_before(table, domain, true, position);
    hms_time elapsed = position + ((row > 0u) ? 0u : table->horizon);
    state->row = ((row > 0u) ? row : layout->row_count) - 1u;
    table->sleeps->unpack(layout->rows, state->row, &state->sleep);
    if ((elapsed <= at) && (elapsed < (state->sleep.start + state->sleep.length))) {
        state->sleep.length -= (state->sleep.length == table->horizon) ? 0u : (elapsed - state->sleep.start);
        state->sleep.start = elapsed;
        state->pass = at - elapsed;
    } else {
        state->row = (row < layout->row_count) ? row : 0u;
        state->pass = (at - position) + ((row < layout->row_count) ? 0u : table->horizon);
        table->sleeps->unpack(layout->rows, state->row, &state->sleep);
    }
}

/* Resets all but the tasks, and returns how many timers there are. */
static uint32_t reset(const hms_table *table) {
    static const hms_core_state new_core = {.row = 0u};
    static const hms_domain_state new_domain = {.row = 0u};
    uint32_t timers = (table->sleeps == NULL) ? table->core_count : table->sleeps->domain_count;
    if (table->sharing != NULL) {
        for (uint32_t resource = 0u; resource < table->sharing->resource_count; resource++) {
            table->sharing->late_users[resource] = 0u;
        }
    }
    for (uint32_t timer = 0u; timer < timers; timer++) {
        if (timer < table->core_count) {
            table->core_states[timer] = new_core;
        }
        if (table->sleeps != NULL) {
            table->sleeps->domain_states[timer] = new_domain;
        }
    }
    return timers;
}

static void set_clock(const hms_table *table, uint32_t core) {
    if ((table->cores[core].clock == core) && (table->core_states[core].frequency_hz != 0u)) {
        hms_port_set_frequency(core, table->core_states[core].frequency_hz);
    }
}

/* What the port calls */

void hms_start(const hms_table *table) {
    static const hms_task_state new_task = {.job = UINT32_MAX, .planned = UINT32_MAX};
    uint32_t timers = reset(table);
    for (uint32_t task = 0u; task < table->task_count; task++) {
        table->task_states[task] = new_task;
    }
    for (uint32_t core = 0u; core < table->core_count; core++) {
        const hms_core *layout = &table->cores[core];
        table->core_states[core].frequency_hz = layout->initial_hz;
        if (layout->row_count > 0u) {
            table->unpack(layout->rows, 0u, &table->core_states[core].slice);
        }
        set_clock(table, core);
        hms_port_idle(core);
    }
    for (uint32_t timer = 0u; timer < timers; timer++) {
        if ((table->sleeps != NULL) && (table->sleeps->domains[timer].row_count > 0u)) {
            table->sleeps->unpack(table->sleeps->domains[timer].rows, 0u, &table->sleeps->domain_states[timer].sleep);
        }
        hms_time at = next_event(table, timer);
        if (at != HMS_NEVER) {
            hms_port_set_timer(timer, at);
        }
    }
}

void hms_change(const hms_table *from, const hms_table *to, hms_time at) {
    for (uint32_t core = 0u; core < from->core_count; core++) {
        if (from->core_states[core].in_slice) {
            leave(from, core);
        }
        follow(from, core);
    }
    for (uint32_t domain = (from->sleeps == NULL) ? 0u : from->sleeps->domain_count; domain > 0u; domain--) {
        if (from->sleeps->domain_states[domain - 1u].asleep) {
            from->sleeps->wake(domain - 1u);
        }
        hms_port_set_timer(domain - 1u, HMS_NEVER);
    }
    uint32_t timers = reset(to);
    for (uint32_t task = 0u; task < to->task_count; task++) {
        to->task_states[task] = from->task_states[task];
        to->task_states[task].renumber = true;
        if (to->task_states[task].late) {
            set_late(to, task, true);
        }
    }
    seek_slices(to, at);
    for (uint32_t timer = 0u; timer < timers; timer++) {
        if (timer < to->core_count) {
            set_clock(to, timer);
        }
        if ((to->sleeps != NULL) && (to->sleeps->domains[timer].row_count > 0u)) {
            seek_sleep(to, timer, at);
        }
        hms_port_set_timer(timer, next_event(to, timer));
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
        tell(table, HMS_JOB_RETURNS, task, 0u);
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
